/* Times a stretch of GL work on four clocks. The GPU has to be idle at the start, and is at the
 * end. */
#ifndef HARNESS_WORKER_DEVICE_STOPWATCH_H
#define HARNESS_WORKER_DEVICE_STOPWATCH_H

#include <stdbool.h>

typedef struct Timing {
    double gpu_ms;    /* GL_TIME_ELAPSED; 0 if there is no timer, or it may have overflowed */
    double wall_ms;   /* until the work had finished */
    double submit_ms; /* until it had been submitted */
    double cpu_ms;    /* CPU time of all threads, but for this one's wait at the end */
    bool disjoint;    /* which leaves gpu_ms 0 */

    /* wall_ms and submit_ms, on a clock that runs only while the process has a core. */
    double on_core_ms;
    double submit_on_core_ms;
} Timing;

/* What the passes of a frame are timed by. Without timestamps, each is finished before the next. */
typedef enum PassClock {
    PASS_CLOCK_WALL,
    PASS_CLOCK_ON_CORE,
    PASS_CLOCK_TIMESTAMPS,
} PassClock;

typedef struct Stopwatch {
    unsigned query;
    int counter_bits;
    double start_seconds;
    double start_cpu_seconds;
} Stopwatch;

/* Whether an ES driver has said, since the last call, that its timer cannot be trusted: the GPU's
 * clock has changed, say. */
bool timer_was_disjoint(void);

Stopwatch stopwatch_create(void);
void stopwatch_start(Stopwatch *stopwatch);
Timing stopwatch_stop(const Stopwatch *stopwatch);

#endif
