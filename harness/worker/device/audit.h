/* Finds out by measurement whether a driver's timer can be believed. */
#ifndef HARNESS_WORKER_DEVICE_AUDIT_H
#define HARNESS_WORKER_DEVICE_AUDIT_H

#include "bench/stage.h"
#include "harness/io/json.h"
#include "harness/worker/device/stopwatch.h"

/* Whether GL_TIME_ELAPSED grows with the work as the finished wall clock does. Adds "passed",
 * "reason", "counter_bits" and the evidence, "loads", to `audit`. It needs a context of its own. */
void audit_timer(Stage *stage, cJSON *audit);

/* Gives the stage a canvas of a real frame's size, and binds a texture of that size. The audits of
 * the floor and of the counters need it first. */
void audit_use_full_frame(Stage *stage);

typedef enum FrameEnding {
    FRAMES_FLUSHED,
    FRAMES_FINISHED,
} FrameEnding;

/* What an all but empty frame costs. */
Timing audit_floor(Stage *stage, FrameEnding ending);

#endif
