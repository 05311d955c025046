/* Times a stretch of GL work on three clocks. The GPU has to be idle at the start, and is at the
 * end. */
#ifndef HARNESS_DEVICE_STOPWATCH_H
#define HARNESS_DEVICE_STOPWATCH_H

typedef struct Timing {
    double gpu_ms;    /* GL_TIME_ELAPSED; 0 if there is no timer, or it may have overflowed */
    double wall_ms;   /* until the work had finished */
    double submit_ms; /* until it had been submitted */
} Timing;

typedef struct Stopwatch {
    unsigned query;
    int counter_bits;
    double start_seconds;
} Stopwatch;

Stopwatch stopwatch_create(void);
void stopwatch_start(Stopwatch *stopwatch);
Timing stopwatch_stop(const Stopwatch *stopwatch);

#endif
