/* Compile time with the driver's cache off and on, for the workload `shader`. */
#ifndef HARNESS_WORKER_COMPILE_TIME_H
#define HARNESS_WORKER_COMPILE_TIME_H

#include "bench/workload.h"
#include "harness/worker/device/platform.h"

/* Adds the metrics, if the case asks for them. It forks, so call it with the state bound and before
 * a context is opened. A shader that fails is left for set-up to report. */
void compile_time_measure(const Workload *workload, const void *state, Stage *stage,
                          DeviceAddress address);

#endif
