#include "harness/worker/instance.h"

#include "bench/gl/fragments.h"
#include "harness/input/scenario/bind.h"
#include "harness/worker/device/canvas.h"
#include "harness/worker/device/context.h"
#include "harness/worker/device/counters.h"
#include "harness/worker/device/debug.h"
#include "harness/worker/device/pass_timer.h"

#include <epoxy/gl.h>
#include <math.h>

/* A sample with a disjoint event is dropped and taken again. The last try goes without the timer.
 */
enum {
    MOST_TRIES = 5
};

bool instance_bind(Instance *instance, Arena *arena, const Workload *workload, const cJSON *params,
                   const char *folder, const char *digest)
{
    Problems problems = {0};

    *instance = (Instance){.workload = workload,
                           .stage = {.workload_name = workload->name, .arena = arena, .period = 1}};
    instance->state = bind_values(workload, params, &instance->stage);
    if (!bind_files(workload, params, folder, instance->state, arena, &problems))
        stage_fail(&instance->stage, STATUS_ERROR, "%s", text_string(&problems.lines));
    else if (!text_equal(digest, files_digest(&(FileHashes){.paths.arena = arena}, workload, params,
                                              folder, NULL, &problems)))
        stage_fail(&instance->stage, STATUS_ERROR,
                   "one of its files has changed since the run began");

    problems_free(&problems);
    return stage_ok(&instance->stage);
}

bool instance_setup(Instance *instance)
{
    Stage *stage = &instance->stage;

    instance->stopwatch = stopwatch_create();
    if (canvas_create(stage))
        instance->workload->setup(instance->state, stage);

    if (!stage->work.unit || stage->period < 1)
        stage_fail(stage, STATUS_ERROR, "the workload did not declare its work");
    return context_healthy(stage, "during set-up");
}

/* The flush after each frame keeps a driver from dropping a frame that the next one clears. */
static void draw_frames(Instance *instance, int first, int count)
{
    for (int i = first; i < first + count; i++) {
        stage_begin_pass(&instance->stage, 0);
        instance->workload->frame(instance->state, &instance->stage, i % instance->stage.period);
        glFlush();
    }
}

/* To count fragments, a driver may compile every fragment shader a second time. */
static void draw_counted_frame(Instance *instance, Counting counting, Evidence *evidence)
{
    Stage *stage = &instance->stage;
    const CounterQueries pipeline = counting.pipeline ? counters_begin() : (CounterQueries){0};
    GLuint query = 0;
    GLuint primitives = 0;

    glGenQueries(1, &query);
    if (counting.primitives)
        glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    if (stage->counts_fragments)
        fragments_begin(stage, OVERFLOW_STAYS);

    debug_mark_frames(true);
    instance->workload->frame(instance->state, stage, stage->period - 1);
    debug_mark_frames(false);

    if (stage->counts_fragments)
        evidence->fragments = fragments_end();
    if (counting.primitives) {
        glEndQuery(GL_PRIMITIVES_GENERATED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &primitives);
        evidence->primitives = primitives;
    }
    if (counting.pipeline) {
        double *counters = arena_alloc(stage->arena, COUNTER_COUNT, sizeof *counters);

        counters_end(&pipeline, counters);
        counters_complete(counters, (double)stage->width * stage->height);
        instance->inspection.counters = counters;
    }
}

bool instance_draw_unchecked(Instance *instance)
{
    debug_mark_frames(true);
    draw_frames(instance, 0, instance->stage.period);
    debug_mark_frames(false);
    return context_healthy(&instance->stage, "in the first frames");
}

bool instance_check(Instance *instance, Counting counting)
{
    Stage *stage = &instance->stage;
    Arena scratch = {0};

    /* Allocated later, these would take memory that the frame has freed, and the next frame would
     * pay for the page faults of more. */
    float *depth = arena_alloc(&scratch, (size_t)stage->width * stage->height, sizeof *depth);
    Evidence evidence = {image_create(stage->arena, stage->width, stage->height), depth,
                         counting.primitives};
    if (stage->period > 1)
        instance->before_checked = image_create(stage->arena, stage->width, stage->height);

    draw_frames(instance, 0, stage->period - 1);
    if (stage->period > 1)
        canvas_read_color(stage, &instance->before_checked);
    draw_counted_frame(instance, counting, &evidence);

    canvas_read_color(stage, &evidence.color);
    canvas_read_depth(stage, depth);
    if (context_healthy(stage, "in the first frames")) {
        instance->checked = evidence.color;
        instance->workload->check(instance->state, stage, &evidence);
    }
    arena_free(&scratch);
    return context_healthy(stage, "during the check");
}

void instance_wipe(Instance *instance)
{
    if (instance->workload->wipe)
        instance->workload->wipe(instance->state, &instance->stage);
    canvas_wipe(&instance->stage);
}

Timing instance_time(Instance *instance, int frames)
{
    Timing timing = {.disjoint = true};

    for (int tries = 0; tries < MOST_TRIES && timing.disjoint; tries++) {
        glFinish();
        stopwatch_start(&instance->stopwatch);
        draw_frames(instance, 0, frames);
        timing = stopwatch_stop(&instance->stopwatch);
    }
    context_healthy(&instance->stage, "while timing");
    return timing;
}

void instance_time_passes(Instance *instance, int frames, PassClock clock, double *pass_ms)
{
    /* Below the resolution of any clock, and still a time of which a ratio can be taken. */
    const double shortest_ms = 1e-6;
    PassTimer timer;

    timer_was_disjoint();
    for (int tries = 1;
         tries == 1 || (timer.clock == PASS_CLOCK_TIMESTAMPS && timer_was_disjoint()); tries++) {
        pass_timer_start(&timer, &instance->stage, tries < MOST_TRIES ? clock : PASS_CLOCK_WALL);
        draw_frames(instance, 0, frames);
        pass_timer_stop(&timer, &instance->stage);
    }

    for (int pass = 0; pass < instance->stage.passes.count; pass++)
        pass_ms[pass] = fmax(timer.ms[pass] / frames, shortest_ms);
    context_healthy(&instance->stage, "while timing passes");
}

/* GL promises that the same commands give the same picture, so the allowance is slight. */
double share_not_repeated(const Image *picture, const Image *expected)
{
    const double changed = image_difference(picture, expected, 2);
    return changed > 0.001 ? changed : 0;
}

static void expect_picture(Stage *stage, const Image *expected)
{
    if (stage->picture_may_vary)
        return;

    Arena scratch = {0};
    const Image last = image_create(&scratch, stage->width, stage->height);

    canvas_read_color(stage, &last);

    const double changed = share_not_repeated(&last, expected);
    if (context_healthy(stage, "after timing") && changed > 0)
        stage_fail(stage, STATUS_WRONG,
                   "the timed frames differ from the checked one in %.1f%% of the pixels",
                   100 * changed);
    arena_free(&scratch);
}

void instance_check_timed(Instance *instance)
{
    Stage *stage = &instance->stage;

    if (!instance->checked.rgba)
        return;

    expect_picture(stage, &instance->checked);
    if (stage_ok(stage) && instance->workload->check_timed)
        instance->workload->check_timed(instance->state, stage);
}

bool instance_finish(Instance *instance, bool thorough)
{
    const int last = instance->stage.period - 1;

    instance_check_timed(instance);

    /* A driver that drops every second frame, or pass, can get one period right. */
    for (int period = 0; period < 2 && thorough && instance->checked.rgba &&
                         !instance->each_sample_checked && stage_ok(&instance->stage);
         period++) {
        instance_wipe(instance);
        draw_frames(instance, 0, last);
        if (last > 0)
            expect_picture(&instance->stage, &instance->before_checked);
        draw_frames(instance, last, 1);
        instance_check_timed(instance);
    }

    if (instance->workload->teardown)
        instance->workload->teardown(instance->state);
    return stage_ok(&instance->stage);
}
