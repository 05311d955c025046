/* Some GPUs for servers can draw on only a few of their cores, and compute on all. */
#ifndef HARNESS_WORKER_DEVICE_AUDIT_COMPUTE_H
#define HARNESS_WORKER_DEVICE_AUDIT_COMPUTE_H

#include "bench/stage.h"

/* How many times as fast the same arithmetic is in a compute shader as in a fragment shader. It
 * needs compute shaders, and audit_use_full_frame. */
double audit_compute_over_fragment(Stage *stage);

#endif
