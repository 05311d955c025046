/* Brings a case to the pace at which it will go on. */
#ifndef HARNESS_WORKER_WARM_UP_H
#define HARNESS_WORKER_WARM_UP_H

#include "harness/io/system/cores.h"
#include "harness/worker/instance.h"

/* Of its last frames. */
typedef struct Pace {
    double frame_ms;
    Usage usage;
} Pace;

/* Draws until the frames no longer get faster or touch new memory. It ends debug output. */
Pace warm_up(Instance *instance);

#endif
