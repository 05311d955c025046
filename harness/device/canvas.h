/* The framebuffer that the harness gives a workload. Nothing here disturbs a workload's state. */
#ifndef HARNESS_DEVICE_CANVAS_H
#define HARNESS_DEVICE_CANVAS_H

#include "base/image.h"
#include "bench/stage.h"

/* Makes it at the stage's size, binds it, and fills in the stage's GL objects. */
bool canvas_create(Stage *stage);

/* Overwrites it, so that a picture found there later has to have been drawn since. */
void canvas_wipe(const Stage *stage);

/* The stage's arena owns the copies. */
Image canvas_color(const Stage *stage);
float *canvas_depth(const Stage *stage);

#endif
