#include "harness/worker/device/pass_timer.h"

#include "bench/gl/features.h"
#include "harness/io/system/clock.h"

static void add_up_timestamps(PassTimer *timer)
{
    GLuint64 previous_ns = 0;

    for (int i = 0; i < timer->mark_count; i++) {
        GLuint64 ns = 0;

        glGetQueryObjectui64v(timer->queries[i], GL_QUERY_RESULT, &ns);
        if (i > 0 && ns > previous_ns)
            timer->ms[timer->ended_passes[i]] += (double)(ns - previous_ns) * 1e-6;
        previous_ns = ns;
    }
    timer->mark_count = 0;
}

static void end_pass(PassTimer *timer)
{
    if (timer->clock != PASS_CLOCK_TIMESTAMPS) {
        glFinish();
        const double now =
            timer->clock == PASS_CLOCK_WALL ? clock_seconds() : process_cpu_seconds();
        timer->ms[timer->pass] += 1000 * (now - timer->began_seconds);
        timer->began_seconds = now;
        return;
    }

    glQueryCounter(timer->queries[timer->mark_count], GL_TIMESTAMP);
    timer->ended_passes[timer->mark_count++] = timer->pass;

    /* The wait for the results is left out, by starting afresh after it. */
    if (timer->mark_count == MAX_PASS_MARKS) {
        add_up_timestamps(timer);
        end_pass(timer);
    }
}

static void begin_pass(void *context, int pass)
{
    PassTimer *timer = context;

    if (pass != timer->pass)
        end_pass(timer);
    timer->pass = pass;
}

void pass_timer_start(PassTimer *timer, Stage *stage, PassClock clock)
{
    GLint counter_bits = 0;

    if (has_feature(FEATURE_TIMER))
        glGetQueryiv(GL_TIMESTAMP, GL_QUERY_COUNTER_BITS, &counter_bits);
    *timer = (PassTimer){.clock = clock};
    if (clock == PASS_CLOCK_TIMESTAMPS && counter_bits == 0)
        timer->clock = PASS_CLOCK_WALL;
    stage->pass_listener = (PassListener){begin_pass, timer};
    glGenQueries(MAX_PASS_MARKS, timer->queries);

    glFinish();
    end_pass(timer);
    timer->ms[0] = 0;
}

void pass_timer_stop(PassTimer *timer, Stage *stage)
{
    end_pass(timer);
    add_up_timestamps(timer);
    glDeleteQueries(MAX_PASS_MARKS, timer->queries);
    stage->pass_listener = (PassListener){0};
}
