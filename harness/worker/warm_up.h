/* Brings a case to the pace at which it will go on. */
#ifndef HARNESS_WORKER_WARM_UP_H
#define HARNESS_WORKER_WARM_UP_H

#include "harness/measure/protocol.h"
#include "harness/worker/instance.h"

/* Returns how many frames, in whole periods, fill a sample. It ends debug output. */
int warm_up(Instance *instance, WarmUp extent, double sample_ms);

#endif
