#include "harness/worker/device/audit.h"

#include "bench/gl/buffer.h"
#include "bench/gl/frame_texture.h"
#include "bench/gl/program.h"
#include "bench/gl/target.h"
#include "harness/worker/device/canvas.h"
#include "harness/worker/device/describe.h"
#include "harness/worker/device/stopwatch.h"

typedef enum LoadKind {
    LOAD_DISCARD, /* first, since a poor timer fails it most plainly */
    LOAD_VERTEX,
    LOAD_FRAGMENT,

    /* At a real frame's size. An item is a pass over the frame. */
    LOAD_CLEAR,
    LOAD_STORE,
    LOAD_BANDWIDTH,
    LOAD_COUNT,
} LoadKind;

/* The least time of several tries on each clock, since noise only ever adds. */
typedef struct Evidence {
    Timing small;
    Timing large;
    LoadKind kind;
    int items; /* in the small load */
} Evidence;

typedef struct Auditor {
    Stopwatch stopwatch;
    LoadKind kind;
    GLint rounds_location;
    Stage *stage;
    Target other; /* of the frame's size */
} Auditor;

enum {
    SIDE = 64,
    FRAME_WIDTH = 1024,
    FRAME_HEIGHT = 768,
    MOST_PASSES = 1 << 16,
    SMALLEST_ITEMS = SIDE * SIDE,
    MOST_VERTICES = 1 << 20,
    MOST_ITEMS = 1 << 30,
    SIZE_FACTOR = 4,
    TRIES = 5,
    MOST_SERIES = 8,
    ROUNDS = 16,
    POINTS_OVER_FRAME = 16 * 12,
};

/* A load has to be well above the cost of a flush and a wait, on a GPU as in software. */
static const double small_load_ms = 1.5;

/* The timer passes if it sees this share of the wall clock's growth under every load. */
static const double least_share = 0.75;
static const double most_share = 1.25;

static const char *const load_names[] = {"discard", "vertex", "fragment",
                                         "clear",   "store",  "bandwidth"};

static bool fills_frame(LoadKind kind)
{
    return kind >= LOAD_CLEAR;
}

/* Clears and stores go to two targets in turn, so that each is a render pass that a tiler has to
 * load and store, and none can be merged with the next. */
static Timing time_passes(Auditor *auditor, int passes)
{
    glFinish();
    stopwatch_start(&auditor->stopwatch);

    for (int pass = 0; pass < passes; pass++) {
        if (auditor->kind == LOAD_BANDWIDTH || pass % 2 == 0)
            screen_bind(auditor->stage);
        else
            target_bind(&auditor->other);

        if (auditor->kind == LOAD_CLEAR) {
            glClearColor((float)(pass % 7) / 7, 0.3F, 0.6F, 1);
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        }
        if (auditor->kind == LOAD_BANDWIDTH)
            glDrawArrays(GL_TRIANGLES, 0, 3);
        else
            glDrawArrays(GL_POINTS, 0, POINTS_OVER_FRAME);
    }
    return stopwatch_stop(&auditor->stopwatch);
}

/* One frame, alone between two finishes: a long batch would hide a timer that misses a stage. */
static Timing time_load(Auditor *auditor, int items)
{
    if (fills_frame(auditor->kind))
        return time_passes(auditor, items);

    const int vertices = items < MOST_VERTICES ? items : MOST_VERTICES;

    glUniform1i(auditor->rounds_location, ROUNDS * (items / vertices));
    glFinish();
    stopwatch_start(&auditor->stopwatch);

    if (auditor->kind == LOAD_DISCARD)
        glBeginTransformFeedback(GL_POINTS);
    if (auditor->kind == LOAD_FRAGMENT)
        glDrawArraysInstanced(GL_TRIANGLES, 0, 3, vertices / (SIDE * SIDE));
    else
        glDrawArrays(GL_POINTS, 0, vertices);
    if (auditor->kind == LOAD_DISCARD)
        glEndTransformFeedback();

    return stopwatch_stop(&auditor->stopwatch);
}

static Timing least_of(Timing first, Timing second)
{
    if (first.disjoint != second.disjoint)
        return first.disjoint ? second : first;
    return (Timing){fmin(first.gpu_ms, second.gpu_ms), fmin(first.wall_ms, second.wall_ms),
                    fmin(first.submit_ms, second.submit_ms), fmin(first.cpu_ms, second.cpu_ms),
                    first.disjoint};
}

static double share_seen(Evidence evidence)
{
    return (evidence.large.gpu_ms - evidence.small.gpu_ms) /
           (evidence.large.wall_ms - evidence.small.wall_ms);
}

/* Unless the GPU is a tiler, a clear or a store costs it less than it costs the CPU to issue. A
 * sound timer may leave out the wait. In software all work is the CPU's, so only the calls count.
 */
static double share_awaiting_cpu(Evidence evidence)
{
    const double issuing_ms = context_is_software()
                                  ? evidence.large.submit_ms - evidence.small.submit_ms
                                  : evidence.large.cpu_ms - evidence.small.cpu_ms;

    if (evidence.kind != LOAD_CLEAR && evidence.kind != LOAD_STORE)
        return 0;
    return fmax(issuing_ms, 0) / (evidence.large.wall_ms - evidence.small.wall_ms);
}

static bool passes(Evidence evidence)
{
    return evidence.large.wall_ms > evidence.small.wall_ms && evidence.large.gpu_ms > 0 &&
           share_seen(evidence) + share_awaiting_cpu(evidence) >= least_share &&
           share_seen(evidence) <= most_share;
}

static int most_items(const Auditor *auditor)
{
    return fills_frame(auditor->kind) ? MOST_PASSES : MOST_ITEMS;
}

/* Doubles the load until its own cost, apart from the fixed cost of a frame, is large enough. */
static int find_small_load(Auditor *auditor)
{
    double previous_ms = INFINITY;
    int items = fills_frame(auditor->kind) ? 1 : SMALLEST_ITEMS;

    for (; items < most_items(auditor) / SIZE_FACTOR; items *= 2) {
        const double ms = least_of(time_load(auditor, items), time_load(auditor, items)).wall_ms;
        if (ms - previous_ms >= small_load_ms / 2 || ms > 10 * small_load_ms)
            break;
        previous_ms = ms;
    }
    return items;
}

/* A busy machine can make a good timer miss narrowly, or a load be chosen too small. More tries
 * settle the first and a larger load the second; neither makes a bad timer look good. Once it has
 * failed under one load, the others are only for the record. */
static Evidence gather_evidence(Auditor *auditor, bool has_failed)
{
    const Timing none = {INFINITY, INFINITY, INFINITY, INFINITY, .disjoint = true};
    Evidence evidence = {none, none, auditor->kind};
    int items = find_small_load(auditor);

    for (int series = 0; series < MOST_SERIES; series++) {
        for (int attempt = 0; attempt < (has_failed ? 1 : TRIES); attempt++) {
            evidence.small = least_of(evidence.small, time_load(auditor, items));
            evidence.large = least_of(evidence.large, time_load(auditor, items * SIZE_FACTOR));
        }

        const bool too_small = evidence.large.wall_ms - evidence.small.wall_ms < small_load_ms;
        if (too_small && items < most_items(auditor) / (4 * SIZE_FACTOR) &&
            series + 1 < MOST_SERIES) {
            items *= 4;
            evidence = (Evidence){none, none, auditor->kind};
        } else if (has_failed || passes(evidence) ||
                   share_seen(evidence) < (series > 0 ? 0.2 : 0.01) ||
                   auditor->stopwatch.counter_bits == 0) {
            break;
        }
    }
    evidence.items = items;
    return evidence;
}

static GLuint use_load(Stage *stage, LoadKind kind)
{
    const ProgramSpec over_frame = {
        .vertex = kind == LOAD_BANDWIDTH ? "gl/fullscreen.vert" : "gl/audit_points.vert",
        .fragment = "gl/audit_texture.frag",
    };
    const ProgramSpec spec = {
        .vertex = kind == LOAD_FRAGMENT ? "gl/fullscreen.vert" : "gl/audit.vert",
        .fragment = "gl/audit.frag",
        .defines = {{"FRAGMENT_LOAD", kind == LOAD_FRAGMENT}},
        .feedback = {kind == LOAD_DISCARD ? "uv" : NULL},
    };

    (kind == LOAD_DISCARD ? glEnable : glDisable)(GL_RASTERIZER_DISCARD);
    return program_build(stage, fills_frame(kind) ? &over_frame : &spec);
}

static void record(cJSON *load, Evidence evidence)
{
    json_add_text(load, "load", load_names[evidence.kind]);
    json_add_figure(load, "small_wall_ms", evidence.small.wall_ms);
    json_add_figure(load, "small_gpu_ms", evidence.small.gpu_ms);
    json_add_figure(load, "large_wall_ms", evidence.large.wall_ms);
    json_add_figure(load, "large_gpu_ms", evidence.large.gpu_ms);
    json_add_figure(load, "share_seen", share_seen(evidence));
    json_add_figure(load, "share_awaiting_cpu", share_awaiting_cpu(evidence));
    json_add_bool(load, "passed", passes(evidence));
}

void audit_use_full_frame(Stage *stage)
{
    const Image black = image_create(stage->arena, FRAME_WIDTH, FRAME_HEIGHT);
    const Texture source = texture_from_image(stage, &black, GL_NEAREST, GL_CLAMP_TO_EDGE);

    stage->width = FRAME_WIDTH;
    stage->height = FRAME_HEIGHT;
    canvas_create(stage);
    texture_bind(0, &source);
    glBindVertexArray(stage->empty_vertex_array);
}

static Target frame_target(Stage *stage)
{
    const Texture color = frame_texture(stage, GL_RGBA8, GL_NEAREST);
    return target_create(stage, &(TargetSpec){.colors = {&color}});
}

void audit_timer(Stage *stage, cJSON *audit)
{
    Auditor auditor = {.stopwatch = stopwatch_create(), .stage = stage};
    cJSON *loads = json_add_array(audit, "loads");
    const char *reason = NULL;
    double worst_miss = 0;

    stage->width = SIDE;
    stage->height = SIDE;
    canvas_create(stage);
    glBindVertexArray(stage->empty_vertex_array);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                     buffer_create(GL_TRANSFORM_FEEDBACK_BUFFER, MOST_VERTICES * sizeof(vec2s),
                                   NULL, GL_STREAM_COPY));

    /* Blending keeps a tiler from shading only the last of the layers. */
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);

    for (auditor.kind = 0; auditor.kind < LOAD_COUNT; auditor.kind++) {
        /* These take long in software, and could not save a timer that has failed. */
        if (auditor.kind == LOAD_CLEAR && reason)
            break;
        if (auditor.kind == LOAD_CLEAR) {
            audit_use_full_frame(stage);
            auditor.other = frame_target(stage);
        }

        const GLuint program = use_load(stage, auditor.kind);
        if (!stage_ok(stage))
            return;

        auditor.rounds_location = glGetUniformLocation(program, "rounds");
        const Evidence evidence = gather_evidence(&auditor, reason != NULL);
        const double miss = fabs(share_seen(evidence) - 1);

        record(json_add_object(loads, NULL), evidence);
        if (auditor.kind == LOAD_FRAGMENT)
            json_add_figure(audit, "pixels_a_microsecond",
                            SIZE_FACTOR * (evidence.items / 1000.0) / evidence.large.wall_ms);
        if (!passes(evidence) && !(miss < worst_miss)) {
            worst_miss = miss;
            reason = arena_printf(stage->arena,
                                  "the timer query saw %.0f%% of the added time under a %s load",
                                  fabs(100 * share_seen(evidence)), load_names[auditor.kind]);
        }
    }

    if (auditor.stopwatch.counter_bits == 0)
        reason = "the driver has no timer query";
    json_add_number(audit, "counter_bits", auditor.stopwatch.counter_bits);
    json_add_bool(audit, "passed", !reason);
    json_add_text(audit, "reason",
                  reason ? reason : "the timer query followed the wall clock under every load");
}

/* A driver passes over a flush with nothing before it, so a frame draws one point. */
static Timing time_empty_frames(Stopwatch *stopwatch, int frames, FrameEnding ending)
{
    glFinish();
    stopwatch_start(stopwatch);
    for (int i = 0; i < frames; i++) {
        glDrawArrays(GL_POINTS, 0, 1);
        glFlush();
        if (ending == FRAMES_FINISHED)
            glFinish();
    }
    return stopwatch_stop(stopwatch);
}

Timing audit_floor(Stage *stage, FrameEnding ending)
{
    const double batch_ms = 5;
    Stopwatch stopwatch = stopwatch_create();
    int frames = 1;

    stage->width = stage->height = 16;
    canvas_create(stage);
    glBindVertexArray(stage->empty_vertex_array);
    use_load(stage, LOAD_STORE);
    time_empty_frames(&stopwatch, 1, ending);
    while (frames < MOST_PASSES && time_empty_frames(&stopwatch, frames, ending).wall_ms < batch_ms)
        frames *= 2;

    Timing least = time_empty_frames(&stopwatch, frames, ending);
    for (int attempt = 1; attempt < TRIES; attempt++)
        least = least_of(least, time_empty_frames(&stopwatch, frames, ending));
    return (Timing){least.gpu_ms / frames, least.wall_ms / frames, least.submit_ms / frames,
                    least.cpu_ms / frames};
}
