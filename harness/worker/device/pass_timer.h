/* Times the passes of frames that are drawn for the purpose. */
#ifndef HARNESS_WORKER_DEVICE_PASS_TIMER_H
#define HARNESS_WORKER_DEVICE_PASS_TIMER_H

#include "bench/stage.h"
#include "harness/worker/device/stopwatch.h"

#include <epoxy/gl.h>

enum {
    MAX_PASS_MARKS = 1024
};

typedef struct PassTimer {
    PassClock clock;
    int pass;
    double ms[STAGE_MAX_PASSES];

    double began_seconds;
    GLuint queries[MAX_PASS_MARKS];
    int ended_passes[MAX_PASS_MARKS]; /* by each query */
    int mark_count;
} PassTimer;

/* Listens to the stage until it is stopped, when `ms` has the sum for each pass. */
void pass_timer_start(PassTimer *timer, Stage *stage, PassClock clock);
void pass_timer_stop(PassTimer *timer, Stage *stage);

#endif
