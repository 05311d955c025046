/* Times the passes of frames that are drawn for the purpose. */
#ifndef HARNESS_DEVICE_PASS_TIMER_H
#define HARNESS_DEVICE_PASS_TIMER_H

#include "bench/stage.h"

#include <epoxy/gl.h>

enum {
    MAX_PASS_MARKS = 1024
};

/* With timestamps the passes run on as in any frame. Without, each is finished before the next
 * begins, and timed on the wall clock. */
typedef struct PassTimer {
    bool timestamps;
    int pass;
    double ms[STAGE_MAX_PASSES];

    double began_seconds;
    GLuint queries[MAX_PASS_MARKS];
    int ended_passes[MAX_PASS_MARKS]; /* by each query */
    int mark_count;
} PassTimer;

/* Listens to the stage until it is stopped, when `ms` has the sum for each pass. */
void pass_timer_start(PassTimer *timer, Stage *stage, bool timestamps);
void pass_timer_stop(PassTimer *timer, Stage *stage);

#endif
