/* The framebuffer that the harness gives a workload. Nothing here disturbs a workload's state. */
#ifndef HARNESS_WORKER_DEVICE_CANVAS_H
#define HARNESS_WORKER_DEVICE_CANVAS_H

#include "base/image.h"
#include "bench/stage.h"

/* Makes it at the stage's size, binds it, and fills in the stage's GL objects. */
bool canvas_create(Stage *stage);

/* Overwrites it, so that a picture found there later has to have been drawn since. */
void canvas_wipe(const Stage *stage);

/* Each needs room for the stage's size. */
void canvas_read_color(Stage *stage, const Image *image);
void canvas_read_depth(Stage *stage, float *depth);

#endif
