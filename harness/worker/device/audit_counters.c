#include "harness/worker/device/audit_counters.h"

#include "bench/gl/buffer.h"
#include "bench/gl/compute.h"
#include "bench/gl/program.h"
#include "bench/gl/state.h"
#include "bench/gl/target.h"
#include "harness/worker/device/counters.h"

/* audit_points.vert spreads that many over the frame. */
enum {
    POINTS = 16 * 12,
    INSTANCES = 3
};

static const char fragment[] = "gl/audit_texture.frag";
static const ProgramSpec covering = {.vertex = "gl/fullscreen.vert", .fragment = fragment};
static const ProgramSpec plain = {.vertex = "gl/audit_points.vert", .fragment = fragment};
static const ProgramSpec amplifying = {"gl/audit_points.vert", "gl/audit.geom", fragment};
static const ProgramSpec tessellating = {.vertex = "gl/audit_points.vert",
                                         .control = "gl/audit.tesc",
                                         .evaluation = "gl/audit.tese",
                                         .fragment = fragment};

/* Each returns the primitives that it generates. */

static int draw_over_frame(void)
{
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return 1;
}

static int draw_points(void)
{
    glDrawArrays(GL_POINTS, 0, POINTS);
    return POINTS;
}

static int draw_discarded(void)
{
    glEnable(GL_RASTERIZER_DISCARD);
    draw_points();
    glDisable(GL_RASTERIZER_DISCARD);
    return POINTS;
}

static int draw_instances(void)
{
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, INSTANCES);
    return 2 * INSTANCES;
}

static int draw_several(void)
{
    glMultiDrawArrays(GL_TRIANGLE_STRIP, (GLint[]){0, 16}, (GLsizei[]){4, 5}, 2);
    return 2 + 3;
}

static int draw_restarted(void)
{
    static const GLuint indexes[] = {0, 1, 16, 17, UINT32_MAX, 2, 3, 18, 19};

    buffer_create(GL_ELEMENT_ARRAY_BUFFER, sizeof indexes, indexes, GL_STATIC_DRAW);
    state_restart_strips(true);
    glDrawElementsInstanced(GL_TRIANGLE_STRIP, COUNT_OF(indexes), GL_UNSIGNED_INT, NULL, INSTANCES);
    state_restart_strips(false);
    return 4 * INSTANCES;
}

static int draw_indirect(void)
{
    command_create((DrawCommand){POINTS, INSTANCES});
    glDrawArraysIndirect(GL_POINTS, NULL);
    return POINTS * INSTANCES;
}

/* The geometry shader makes two triangles of every second point. */
static int draw_amplified(void)
{
    glDrawArraysInstanced(GL_POINTS, 0, POINTS - 1, INSTANCES);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_POINTS, 0, 5);
    glDisable(GL_RASTERIZER_DISCARD);
    return (POINTS - 2) * INSTANCES + 4;
}

/* A patch is a quad of 2 x 2 cells. */
static int draw_patches(void)
{
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glDrawArrays(GL_PATCHES, 0, POINTS);
    return 8 * POINTS;
}

bool audit_primitive_counter(Stage *stage)
{
    static const struct {
        const ProgramSpec *program;
        int (*draw)(void);
        Feature feature;
    } draws[] = {
        {&covering, draw_over_frame},
        {&plain, draw_points},
        {&plain, draw_discarded},
        {&plain, draw_instances},
        {&plain, draw_several, FEATURE_MULTI_DRAW},
        {&plain, draw_restarted},
        {&plain, draw_indirect, FEATURE_INDIRECT_DRAWS},
        {&amplifying, draw_amplified},
        {&tessellating, draw_patches, FEATURE_TESSELLATION},
    };
    bool right = has_feature(FEATURE_GEOMETRY_SHADERS); /* which bring the counter to ES */
    GLuint query = 0;

    screen_bind(stage);
    glDisable(GL_RASTERIZER_DISCARD);
    glGenQueries(1, &query);

    for (int i = 0; i < COUNT_OF(draws) && right; i++) {
        GLuint counted = 0;

        if (!has_feature(draws[i].feature))
            continue;
        if ((i == 0 || draws[i].program != draws[i - 1].program) &&
            !program_build(stage, draws[i].program))
            return false;

        glBeginQuery(GL_PRIMITIVES_GENERATED, query);
        const int expected = draws[i].draw();
        glEndQuery(GL_PRIMITIVES_GENERATED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &counted);
        right = counted == (GLuint)expected;
    }
    return right;
}

bool audit_pipeline_counters(Stage *stage)
{
    double counters[COUNTER_COUNT];

    if (!counters_are_offered() || !program_build(stage, &covering))
        return false;

    screen_bind(stage);
    const CounterQueries running = counters_begin();
    glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2);
    counters_end(&running, counters);
    counters_complete(counters, (double)stage->width * stage->height);

    /* Where the triangle is clipped into several, the pixels along their edges may run twice. */
    return counters[COUNTER_PRIMITIVES] == 2 && counters[COUNTER_VERTEX_INVOCATIONS] == 6 &&
           counters[COUNTER_OVERDRAW] >= 2 && counters[COUNTER_OVERDRAW] < 2.1;
}

double audit_lone_pixel(Stage *stage)
{
    double counters[COUNTER_COUNT];

    if (!program_build(stage, &plain))
        return NAN;

    const CounterQueries running = counters_begin();
    draw_points();
    counters_end(&running, counters);
    counters_complete(counters, POINTS);
    return counters[COUNTER_OVERDRAW];
}
