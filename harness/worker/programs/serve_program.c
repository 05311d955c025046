#include "harness/worker/programs/serve_program.h"

#include "bench/user/programs.h"
#include "harness/input/programs/command_words.h"
#include "harness/input/scenario/bind.h"
#include "harness/io/system/clock.h"
#include "harness/worker/device/describe.h"
#include "harness/worker/programs/preloaded.h"
#include "harness/worker/programs/trace_loop.h"
#include "harness/worker/replies.h"
#include "harness/worker/serve_device.h"
#include "harness/worker/warm_up.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

typedef struct ProgramCase {
    Stage stage;
    const Request *request;
    bool is_trace;
    int frame;
    Preloaded program;
    Image checked; /* without pixels on a chip */
    double slept_share;
} ProgramCase;

static void start_trace(ProgramCase *own, const char *path, uint64_t hash)
{
    Child *child = &own->program.child;
    const TraceLoop loop = trace_loop_of(child, path, hash, own->frame);
    const char *words[] = {"eglretrace", "-b", "--headless", "--loop=-1", loop.path};

    if (loop.objects.lost)
        stage_fail(&own->stage, STATUS_WRONG,
                   "the frame uses %s of an earlier frame and deletes it, so it cannot be looped; "
                   "try another with --set frame=N",
                   loop.objects.lost);
    if (loop.objects.kept > 0)
        stage_warn(&own->stage,
                   "the frame makes %s that it does not delete, so looping it takes ever more "
                   "memory; --set frame=N chooses another",
                   plural(own->stage.arena, loop.objects.kept, "GL object"));

    own->frame = loop.frame;
    stage_metric(&own->stage, "frame", loop.frame);
    stage_metric(&own->stage, "calls", (double)loop.calls);
    names_append(own->stage.arena, &child->variables, "WAFFLE_PLATFORM=surfaceless_egl");
    preloaded_prepare(&own->program, own->request->address);
    if (stage_ok(&own->stage))
        apitrace_start(child, (Names){words, COUNT_OF(words)}, -1);
}

static void start_live(ProgramCase *own, const char *command, const char *folder)
{
    Child *child = &own->program.child;
    Names words = {0};

    command_split(own->stage.arena, command, &words);
    child->folder = folder;
    names_append(own->stage.arena, &child->variables, PRELOAD_CLOCK_VARIABLE "=frames");
    preloaded_prepare(&own->program, own->request->address);
    if (stage_ok(&own->stage) && !child_start(child, words, -1))
        stage_fail(&own->stage, STATUS_ERROR, "cannot start %s in the folder %s: %s",
                   words.items[0], folder, strerror(errno));
}

static Order order_of(int frames)
{
    return (Order){.frames = frames, .core = ANY_CORE};
}

/* One frame at a time, so that the time limit applies to each. A program may draw with the time
 * that it read in the frame before, so a live one gets two frames to come to rest. */
static void play_to_frame(ProgramCase *own)
{
    while (stage_ok(&own->stage) && own->program.frames < own->frame) {
        preloaded_order(&own->program, (Order){.frames = 1, .plays = true, .core = ANY_CORE});
        answer_still_working(own->program.child.scheduler, &own->stage);
    }
    if (!own->is_trace)
        preloaded_order(&own->program, order_of(2));
}

/* A program that never draws on part of its window leaves that black at first, and wiped later. */
static void expect_checked(ProgramCase *own, Order order, const char *how_it_differs)
{
    const Image *checked = &own->checked;
    Arena scratch = {0};
    const Image last = preloaded_picture(&own->program, order, &scratch);
    const bool same_size = last.width == checked->width && last.height == checked->height;

    for (size_t i = 0; same_size && i < (size_t)last.width * last.height * 4; i += 4) {
        if (memcmp(last.rgba + i, wipe_color, 3) == 0 &&
            memcmp(checked->rgba + i, (uint8_t[3]){0}, 3) == 0)
            memset(last.rgba + i, 0, 3);
    }

    const double changed = stage_ok(&own->stage) ? share_not_repeated(&last, checked) : 0;
    if (changed > 0)
        stage_fail(&own->stage, STATUS_WRONG, "%s in %.1f%% of the pixels. %s", how_it_differs,
                   100 * changed,
                   own->is_trace
                       ? "The frame uses something that it also changes or deletes, so it cannot "
                         "be looped; try another with --set frame=N"
                       : "Its frames do not repeat while its clock is held; record it with "
                         "`apitrace trace`, and measure the trace");
    arena_free(&scratch);
}

static void warn_if_flat(Stage *stage, const Image *picture)
{
    const uint8_t *color = picture->rgba;
    const size_t pixels = (size_t)picture->width * picture->height;

    stage->flat_frame = memcmp(color, color + 4, (pixels - 1) * 4) == 0;
    if (stage->flat_frame)
        stage_warn(
            stage,
            "the frame is one flat colour, #%02x%02x%02x, so the program may be skipping its "
            "work; --set frame=N chooses another",
            color[0], color[1], color[2]);
}

static Inspection check(ProgramCase *own)
{
    Stage *stage = &own->stage;
    Order order = order_of(1);

    own->checked = preloaded_picture(&own->program, order_of(0), stage->arena);
    if (!stage_ok(stage))
        return (Inspection){0};

    if (own->request->wants_picture)
        send_picture(own->program.child.scheduler, &own->checked);
    warn_if_flat(stage, &own->checked);
    stage_metric(stage, "width", own->checked.width);
    stage_metric(stage, "height", own->checked.height);

    order.wipes = true;
    expect_checked(own, order,
                   own->is_trace ? "the looped frame differs from that of a straight replay"
                                 : "a frame differs from the one before");
    if (!own->request->counts_pipeline)
        return (Inspection){0};

    Outcome *counted = arena_alloc(stage->arena, 1, sizeof *counted);
    order = order_of(1);
    order.counts = true;
    *counted = preloaded_order(&own->program, order);
    counters_complete(counted->counters, (double)own->checked.width * own->checked.height);
    return (Inspection){.counters = counted->counted ? counted->counters : NULL};
}

static Pace try_frames(void *context, int frames)
{
    ProgramCase *own = context;
    Order order = order_of(frames);

    order.awaits_idle = !context_is_software();
    const Outcome outcome = preloaded_order(&own->program, order);

    own->slept_share = outcome.slept_ms / fmax(outcome.timing.wall_ms, 1e-6);
    return pace_of(outcome.timing, outcome.usage, frames);
}

static void prepare(ProgramCase *own)
{
    Stage *stage = &own->stage;
    Child *child = &own->program.child;
    Order last = order_of(1);
    Pace pace = {0};

    preloaded_connect(&own->program);
    play_to_frame(own);
    const Inspection inspection = stage->draws_nothing ? (Inspection){0} : check(own);

    answer_still_working(child->scheduler, stage);
    if (own->request->warms_up)
        pace = warm_up_from(try_frames(own, 1), stage, try_frames, own);
    if (own->slept_share > 0.05)
        stage_warn(stage, "the program sleeps in each frame, and that is timed too; switch off its "
                          "frame limiter");

    last.wipes = true;
    const Outcome wiped = preloaded_order(&own->program, last);
    if (wiped.has_several_contexts)
        stage_warn(stage, "the program uses several contexts, so it has no counts or timer, and "
                          "only the one that swaps is waited for");

    const Reply ready = {
        .frame_ms = pace.frame_ms,
        .usage = pace.usage,
        .period = 1,
        .resident_bytes = resident_bytes() + wiped.resident_bytes,
    };
    child->preparing = false;
    child->timeout_seconds = INFINITY;
    answer(child->scheduler, stage, ready, describe_work(stage, &inspection));
}

static Reply take_sample(ProgramCase *own, const Request *request)
{
    const double start_cpu_seconds = process_cpu_seconds();
    Order order = {.frames = request->frames,
                   .timestamps = own->request->timer_passed,
                   .core = request->core,
                   .one_core = request->one_core,
                   .share = request->share};
    Order lead_in = order;

    lead_in.frames = 1;
    const double lead_in_ms = request->frames >= FRAMES_WORTH_A_LEAD_IN
                                  ? preloaded_order(&own->program, lead_in).usage.cpu_ms
                                  : 0;
    const Outcome outcome = preloaded_order(&own->program, order);
    const double own_ms = 1000 * (process_cpu_seconds() - start_cpu_seconds);

    return (Reply){.timing = outcome.timing,
                   .usage = outcome.usage,
                   .cpu_ms = lead_in_ms + outcome.usage.cpu_ms + own_ms};
}

/* The timed frames have followed one another, so one more starts from a wiped window. */
static void finish(ProgramCase *own)
{
    static const char difference[] = "the timed frames differ from the checked one";
    Order wiped = order_of(1);

    if (!own->checked.rgba)
        return;

    wiped.wipes = true;
    expect_checked(own, order_of(0), difference);
    expect_checked(own, wiped, difference);
}

static uint64_t hash_in_job(const cJSON *job)
{
    const cJSON *files = json_get(job, "files");
    return files && files->child ? strtoull(files->child->valuestring, NULL, 16) : 0;
}

/* The worker's own context says which driver the program has to have. */
void serve_program(Channel *channel, const Request *request, const cJSON *job,
                   const Workload *workload, Arena *arena)
{
    ProgramCase own = {
        .stage = {.workload_name = workload->name,
                  .arena = arena,
                  .period = 1,
                  .work = {.unit = "frames", .per_frame = 1}},
        .request = request,
        .is_trace = workload->drawn_by == DRAWN_BY_RETRACER,
        .program.child = {.stage = &own.stage,
                          .scheduler = channel,
                          .timeout_seconds = request->timeout_seconds,
                          .preparing = true,
                          .one_core = request->one_core},
    };
    const ProgramSettings *settings = bind_values(workload, json_get(job, "params"), &own.stage);
    const char *folder = json_get_text(job, "folder");
    Bytes unused;

    /* Opening a context takes the display out of this process's environment. */
    for (char **entry = environ; *entry && !own.is_trace; entry++)
        names_append(arena, &own.program.child.variables, *entry);
    context_open_as_asked(request, &own.stage);
    core_release();
    answer_still_working(channel, &own.stage);

    /* It has to outlive the scheduler by a moment, to end what it has started. */
    prctl(PR_SET_PDEATHSIG, 0);
    own.frame = settings->frame;
    if (own.is_trace)
        start_trace(&own, path_join(arena, folder, settings->file), hash_in_job(job));
    else
        start_live(&own, settings->command, folder);
    prepare(&own);

    for (Request next = next_request(channel, &unused); next.kind != REQUEST_FINISH;
         next = next_request(channel, &unused)) {
        const Reply reply = take_sample(&own, &next);
        answer(channel, &own.stage, reply, payload_of(""));
    }
    finish(&own);
    answer(channel, &own.stage, (Reply){0}, payload_of(""));
}
