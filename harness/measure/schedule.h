/* Measures a plan, heat by heat. */
#ifndef HARNESS_MEASURE_SCHEDULE_H
#define HARNESS_MEASURE_SCHEDULE_H

#include "harness/measure/discover.h"
#include "harness/measure/stopping.h"
#include "harness/scenario/plan.h"

/* Measures the cases that `run` does not hold yet, adds them to it, and saves it as it goes: a case
 * is on disk by the time it is announced. After an interrupt the run is left incomplete. Returns
 * false if it could not be saved. */
bool schedule_run(const Plan *plan, const Device *device, const Budget *budget, Run *run,
                  Problems *problems);

#endif
