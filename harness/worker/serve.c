#include "harness/worker/serve.h"

#include "harness/input/scenario/params.h"
#include "harness/io/system/clock.h"
#include "harness/io/system/cores.h"
#include "harness/worker/compile_time.h"
#include "harness/worker/device/debug.h"
#include "harness/worker/device/gpu_memory.h"
#include "harness/worker/device/shader_watch.h"
#include "harness/worker/heap.h"
#include "harness/worker/memo_exchange.h"
#include "harness/worker/programs/serve_program.h"
#include "harness/worker/replies.h"
#include "harness/worker/serve_device.h"
#include "harness/worker/shader_cache.h"
#include "harness/worker/warm_up.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

/* For a longer period, checking every sample is cheaper than drawing more at the end. */
static const double check_each_ms = 100;

/* After a period, the program in use is one that the frames use. */
static void list_shaders(Instance *instance)
{
    const double *counters = instance->inspection.counters;

    shader_watch_use();
    instance_draw_unchecked(instance);
    instance->inspection = shader_watch_result();
    instance->inspection.counters = counters;
}

/* Answers after each step, so that the time limit applies to each on its own. */
static void prepare_case(Channel *channel, Instance *instance, const Request *request)
{
    Stage *stage = &instance->stage;

    if (!request->watches_shaders)
        compile_time_measure(instance->workload, instance->state, stage, request->address);
    memo_use_keeper(memo_keeper_on(channel));
    if (stage_ok(stage) && context_open_as_asked(request, stage)) {
        /* Other workers are setting up too, and Linux knows best which core is free. */
        core_release();
        debug_start();
        if (request->watches_shaders)
            shader_watch_start(stage);
        instance_setup(instance);
    }
    heap_trim();
    answer(channel, stage, (Reply){.still_working = true, .says_drawn = stage->drawn != NULL},
           payload_of(stage->drawn ? stage->drawn : ""));

    if (request->skips_check || stage->draws_nothing)
        instance_draw_unchecked(instance);
    else
        instance_check(instance, (Counting){request->counts_primitives, request->counts_pipeline});
    if (request->watches_shaders && stage_ok(stage))
        list_shaders(instance);
    memo_use_keeper((MemoKeeper){0});
    if (request->wants_picture && instance->checked.rgba)
        send_picture(channel, &instance->checked);
    answer_still_working(channel, stage);

    const Pace pace = request->warms_up ? warm_up(instance) : (Pace){0};
    if (!request->warms_up)
        debug_stop(stage);

    Reply ready = {
        .frame_ms = pace.frame_ms,
        .usage = pace.usage,
        .was_warm = pace.was_warm,
        .period = stage->period,
        .cpu_bound = stage->cpu_bound,
        .blank = stage->lacks_values && stage->flat_frame,
        .uses_compute = stage->uses_compute,
    };
    instance_wipe(instance);
    instance_time(instance, 0);
    ready.gpu_bytes = gpu_allocated_bytes();
    ready.resident_bytes = resident_bytes();
    answer(channel, stage, ready, describe_work(stage, &instance->inspection));
}

static Reply take_sample(Instance *instance, const Request *request)
{
    const double start_cpu_seconds = process_cpu_seconds();
    Reply reply = {0};

    if (request->one_core)
        core_hold_all_threads(request->core, request->share);
    else
        core_move_to(request->core);
    if (instance->each_sample_checked) {
        instance_check_timed(instance);
        instance_wipe(instance);
    }

    if (request->frames >= FRAMES_WORTH_A_LEAD_IN * instance->stage.period)
        instance_time(instance, instance->stage.period);

    const Usage start = usage_now();
    if (request->kind == REQUEST_PASSES)
        instance_time_passes(instance, request->frames, request->pass_clock, reply.pass_ms);
    else
        reply.timing = instance_time(instance, request->frames);
    reply.usage = usage_since(start);

    const double own_ms = request->one_core ? reply.timing.on_core_ms : reply.timing.wall_ms;
    instance->each_sample_checked |=
        request->frames == instance->stage.period && own_ms > check_each_ms;
    reply.cpu_ms = 1000 * (process_cpu_seconds() - start_cpu_seconds);
    return reply;
}

static void serve_instance(Channel *channel, const Request *request, const cJSON *job,
                           const Workload *workload, Arena *arena)
{
    Instance instance;
    Bytes unused;

    instance_bind(&instance, arena, workload, json_get(job, "params"), json_get_text(job, "folder"),
                  json_get_text(job, "digest"));
    prepare_case(channel, &instance, request);

    for (Request next = next_request(channel, &unused); next.kind != REQUEST_FINISH;
         next = next_request(channel, &unused)) {
        const Reply reply = take_sample(&instance, &next);
        answer(channel, &instance.stage, reply, payload_of(""));
    }

    core_release();
    instance_finish(&instance, request->first_process);
    answer(channel, &instance.stage, (Reply){0}, payload_of(""));
}

/* The scheduler sets a stopped worker no time limit. */
static void await_debugger(void)
{
    fprintf(stderr, "The worker is waiting for: gdb -p %d\n", (int)getpid());
    prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
    raise(SIGSTOP);
}

static void serve_case(Channel *channel, const Request *request, const cJSON *job,
                       Registry registry, Arena *arena)
{
    const Workload *workload = workload_find(registry, json_get_text(job, "workload"));

    if (getenv("SM4BENCH_DEBUG"))
        await_debugger();
    if (workload->drawn_by == DRAWN_BY_WORKLOAD)
        serve_instance(channel, request, job, workload, arena);
    else
        serve_program(channel, request, job, workload, arena);
}

static void serve_and_hold(Channel *channel, const Request *request, Arena *arena)
{
    Stage stage = {.arena = arena};
    Reply reply = {0};
    Bytes payload = serve_device(request, &stage, &reply);

    answer(channel, &stage, reply, payload);
    next_request(channel, &payload);
}

void worker_serve(Registry registry)
{
    Channel channel = channel_from_standard_streams();
    Arena arena = {0};
    Bytes job;

    /* Started through /proc/self/exe, it would be listed as "exe". Under a wrapper, it has to ask
     * for itself to die with its parent. */
    prctl(PR_SET_NAME, "sm4bench");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    heap_steady();

    const Request request = next_request(&channel, &job);

    shader_cache_choose(request.configuration);
    if (request.watches_shaders)
        shader_watch_prepare();
    if (request.kind == REQUEST_CASE)
        serve_case(&channel, &request, json_adopt(&arena, cJSON_Parse(job.data)), registry, &arena);
    else
        serve_and_hold(&channel, &request, &arena);
    worker_leave();
}
