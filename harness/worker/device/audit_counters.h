/* Finds out by known draws whether a driver's counters can be believed. A tiler may count again in
 * each tile, so the stage has to have a canvas of a real frame's size. */
#ifndef HARNESS_WORKER_DEVICE_AUDIT_COUNTERS_H
#define HARNESS_WORKER_DEVICE_AUDIT_COUNTERS_H

#include "bench/stage.h"

/* GL_PRIMITIVES_GENERATED, with each kind of draw that the workloads make. */
bool audit_primitive_counter(Stage *stage);

/* The pipeline statistics; false where there are none. */
bool audit_pipeline_counters(Stage *stage);

/* After that has passed: the fragment invocations that it counts for a primitive of one pixel. The
 * specification lets a driver count the idle lanes around it. */
double audit_lone_pixel(Stage *stage);

#endif
