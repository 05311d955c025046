#include "harness/worker/serve.h"

#include "harness/device/audit.h"
#include "harness/device/context.h"
#include "harness/device/describe.h"
#include "harness/io/png_file.h"
#include "harness/measure/protocol.h"
#include "harness/measure/stopping.h"
#include "harness/scenario/params.h"
#include "harness/worker/core.h"
#include "harness/worker/heap.h"
#include "harness/worker/session.h"

#include <math.h>
#include <sys/prctl.h>
#include <unistd.h>

/* A sample of this many frames or more gets an untimed one first, which brings caches and video
 * memory back from the other workers' turns. In a shorter one it would cost too much. */
enum {
    FRAMES_WORTH_A_LEAD_IN = 16
};

static const double slow_period_ms = 200;

/* Leaves without running the driver's exit handlers, which can only fail. */
_Noreturn static void leave(void)
{
    _exit(0);
}

static Request next_request(Channel *channel, const char **text)
{
    Request request;

    if (!channel_receive(channel, &request, sizeof request, text))
        leave();
    return request;
}

static void answer(Channel *channel, const Stage *stage, Reply reply, const char *text)
{
    reply.status = stage->status;
    channel_send(channel, &reply, sizeof reply, stage_ok(stage) ? text : stage->message);
    if (!stage_ok(stage))
        leave();
}

static void serve_probe(Channel *channel, const Request *request, Arena *arena)
{
    Stage stage = {.arena = arena};
    cJSON *environment = json_object(arena);
    const Reply reply = {
        .egl_devices = request->address.platform == PLATFORM_EGL_DEVICE ? egl_device_count() : 0};
    const char *text = NULL;

    answer(channel, &stage, reply, "");
    if (context_open(request->address, &stage))
        describe_context(environment);
    answer(channel, &stage, reply, json_compact(arena, environment));

    next_request(channel, &text);
    audit_timer(&stage, json_add_object(environment, "timer_audit"));
    json_add_bool(environment, "counts_primitives",
                  stage_ok(&stage) && audit_primitive_counter(&stage));
    context_healthy(&stage, "during the timer audit");
    answer(channel, &stage, reply, json_compact(arena, environment));
}

static void save_picture(Session *session, const char *path)
{
    Arena scratch = {0};
    Problems problems = {0};

    if (path && session->checked.rgba) {
        const Bytes png = png_encode(&scratch, &session->checked, PNG_FAST);
        if (!file_write(path, png.data, png.size, WRITE_REPLACE, &problems))
            stage_fail(&session->stage, STATUS_ERROR, "%s", text_string(&problems.lines));
    }
    problems_free(&problems);
    arena_free(&scratch);
}

/* Warms up, and finds how many whole periods fill a sample. Very slow frames are taken to fill one
 * each, and the checked period is all their warm-up. Should that have been slow only for being
 * the first, the scheduler sees it in the first turn. */
static int calibrate(Session *session, double sample_ms)
{
    const int period = session->stage.period;
    int frames = period;

    if (session->checked_ms > fmax(slow_period_ms, 8 * sample_ms))
        return period;

    /* A driver's pools of memory are still growing in the first frames after the check. */
    session_time(session, period);

    for (;;) {
        const double ms = session_time(session, frames).wall_ms;
        const int wanted = frames_to_fill(sample_ms, frames, ms, period);

        if (!stage_ok(&session->stage) || ms >= sample_ms / 2 || wanted <= frames)
            return wanted;
        frames = wanted < 8 * frames ? wanted : 8 * frames;
    }
}

static const char *describe_work(Arena *arena, const Stage *stage)
{
    cJSON *work = json_object(arena);
    cJSON *metrics = json_add_object(work, "metrics");

    json_add_text(work, "unit", stage->work.unit);
    json_add_number(work, "per_frame", stage->work.per_frame);
    for (int i = 0; i < stage->metric_count; i++)
        json_add_figure(metrics, stage->metrics[i].name, stage->metrics[i].value);
    return json_compact(arena, work);
}

/* Answers after each step, so that the time limit applies to each on its own. */
static void prepare_case(Channel *channel, Session *session, const Request *request,
                         const char *image)
{
    Stage *stage = &session->stage;
    const Reply working = {.still_working = true};

    if (stage_ok(stage) && context_open(request->address, stage))
        session_setup(session);
    heap_trim();
    answer(channel, stage, working, "");

    session_check(session, request->counts_primitives);
    save_picture(session, image);
    answer(channel, stage, working, "");
    if (request->sample_ms == 0)
        answer(channel, stage, (Reply){0}, "{}");

    const int frames = calibrate(session, request->sample_ms);
    session_wipe(session);
    session_time(session, 0);
    answer(channel, stage,
           (Reply){.frames = frames, .period = stage->period, .cpu_bound = stage->cpu_bound},
           describe_work(stage->arena, stage));
}

static void serve_case(Channel *channel, const Request *request, const cJSON *job,
                       Registry registry, Arena *arena)
{
    const Workload *workload =
        workload_find(registry, cJSON_GetStringValue(json_get(job, "workload")));
    const char *text = NULL;
    Session session;

    session_bind(&session, arena, workload, json_get(job, "params"),
                 cJSON_GetStringValue(json_get(job, "folder")),
                 cJSON_GetStringValue(json_get(job, "digest")));
    prepare_case(channel, &session, request, cJSON_GetStringValue(json_get(job, "image")));

    for (Request next = next_request(channel, &text); next.kind == REQUEST_SAMPLE;
         next = next_request(channel, &text)) {
        core_move_to(next.core);
        if (next.frames >= FRAMES_WORTH_A_LEAD_IN * session.stage.period)
            session_time(&session, session.stage.period);

        const Timing timing = session_time(&session, next.frames);
        answer(channel, &session.stage, (Reply){.timing = timing}, "");
    }

    session_finish(&session);
    answer(channel, &session.stage, (Reply){0}, "");
}

void worker_serve(Registry registry)
{
    Channel channel = {.descriptor = WORKER_DESCRIPTOR};
    Arena arena = {0};
    const char *text = NULL;

    /* Started through /proc/self/exe, it would be listed as "exe". */
    prctl(PR_SET_NAME, "sm4bench");
    heap_steady();

    const Request request = next_request(&channel, &text);

    if (request.kind == REQUEST_PROBE)
        serve_probe(&channel, &request, &arena);
    else
        serve_case(&channel, &request, json_adopt(&arena, cJSON_Parse(text)), registry, &arena);
    leave();
}
