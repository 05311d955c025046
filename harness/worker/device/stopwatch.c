#include "harness/worker/device/stopwatch.h"

#include "bench/gl/features.h"
#include "harness/io/system/clock.h"
#include "harness/worker/device/chips.h"

#include <epoxy/gl.h>
#include <math.h>

bool timer_was_disjoint(void)
{
    GLint disjoint = GL_FALSE;

    if (api_is_es() && has_feature(FEATURE_TIMER))
        glGetIntegerv(GL_GPU_DISJOINT_EXT, &disjoint);
    return disjoint;
}

Stopwatch stopwatch_create(void)
{
    Stopwatch stopwatch = {0};

    if (chip_of_worker() || !has_feature(FEATURE_TIMER))
        return stopwatch;

    glGenQueries(1, &stopwatch.query);
    glGetQueryiv(GL_TIME_ELAPSED, GL_QUERY_COUNTER_BITS, &stopwatch.counter_bits);
    return stopwatch;
}

void stopwatch_start(Stopwatch *stopwatch)
{
    timer_was_disjoint();
    stopwatch->start_cpu_seconds = process_cpu_seconds();
    stopwatch->start_seconds = clock_seconds();
    if (stopwatch->counter_bits > 0)
        glBeginQuery(GL_TIME_ELAPSED, stopwatch->query);
}

Timing stopwatch_stop(const Stopwatch *stopwatch)
{
    Timing timing = {0};
    GLuint64 elapsed_ns = 0;

    if (stopwatch->counter_bits > 0)
        glEndQuery(GL_TIME_ELAPSED);
    timing.submit_ms = (clock_seconds() - stopwatch->start_seconds) * 1e3;
    timing.submit_on_core_ms = (process_cpu_seconds() - stopwatch->start_cpu_seconds) * 1e3;

    /* Some drivers spin in glFinish, while their other threads may still be at work. */
    const double before_wait_seconds = thread_cpu_seconds();
    glFinish();
    timing.wall_ms = (clock_seconds() - stopwatch->start_seconds) * 1e3;
    const double wait_ms = (thread_cpu_seconds() - before_wait_seconds) * 1e3;
    timing.on_core_ms = (process_cpu_seconds() - stopwatch->start_cpu_seconds) * 1e3;
    timing.cpu_ms = fmax(timing.on_core_ms - wait_ms, 1e-6);

    /* The counter may have as few as 30 bits, which last about a second. */
    if (stopwatch->counter_bits > 0)
        glGetQueryObjectui64v(stopwatch->query, GL_QUERY_RESULT, &elapsed_ns);
    timing.disjoint = timer_was_disjoint();
    if (!timing.disjoint && timing.wall_ms * 1e6 < ldexp(1, stopwatch->counter_bits))
        timing.gpu_ms = (double)elapsed_ns * 1e-6;
    return timing;
}
