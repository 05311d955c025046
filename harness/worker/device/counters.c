#include "harness/worker/device/counters.h"
#include "bench/gl/features.h"

#include <epoxy/gl.h>
#include <math.h>

static const struct {
    GLenum target;
    int version; /* that has the stage */
} kinds[COUNTER_OVERDRAW] = {
    [COUNTER_VERTICES] = {GL_VERTICES_SUBMITTED_ARB},
    [COUNTER_PRIMITIVES] = {GL_PRIMITIVES_SUBMITTED_ARB},
    [COUNTER_VERTEX_INVOCATIONS] = {GL_VERTEX_SHADER_INVOCATIONS_ARB},
    [COUNTER_CONTROL_PATCHES] = {GL_TESS_CONTROL_SHADER_PATCHES_ARB, 40},
    [COUNTER_EVALUATION_INVOCATIONS] = {GL_TESS_EVALUATION_SHADER_INVOCATIONS_ARB, 40},
    [COUNTER_GEOMETRY_INVOCATIONS] = {GL_GEOMETRY_SHADER_INVOCATIONS},
    [COUNTER_GEOMETRY_PRIMITIVES] = {GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED_ARB},
    [COUNTER_CLIPPING_INPUT] = {GL_CLIPPING_INPUT_PRIMITIVES_ARB},
    [COUNTER_CLIPPING_OUTPUT] = {GL_CLIPPING_OUTPUT_PRIMITIVES_ARB},
    [COUNTER_FRAGMENT_INVOCATIONS] = {GL_FRAGMENT_SHADER_INVOCATIONS_ARB},
    [COUNTER_COMPUTE_INVOCATIONS] = {GL_COMPUTE_SHADER_INVOCATIONS_ARB, 43},
};

bool counters_are_offered(void)
{
    return has_feature(FEATURE_PIPELINE_STATISTICS);
}

CounterQueries counters_begin(void)
{
    CounterQueries running = {0};

    for (int i = 0; i < COUNT_OF(kinds); i++) {
        GLint bits = 0;

        if (epoxy_gl_version() >= kinds[i].version)
            glGetQueryiv(kinds[i].target, GL_QUERY_COUNTER_BITS, &bits);
        if (bits == 0)
            continue;
        glGenQueries(1, &running.queries[i]);
        glBeginQuery(kinds[i].target, running.queries[i]);
    }
    return running;
}

void counters_end(const CounterQueries *running, double *counters)
{
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        if (running->queries[i])
            glEndQuery(kinds[i].target);
    }

    for (int i = 0; i < COUNT_OF(kinds); i++) {
        GLuint64 count = 0;

        if (running->queries[i])
            glGetQueryObjectui64v(running->queries[i], GL_QUERY_RESULT, &count);
        counters[i] = running->queries[i] ? (double)count : NAN;
    }
    glDeleteQueries(COUNT_OF(kinds), running->queries);
}
