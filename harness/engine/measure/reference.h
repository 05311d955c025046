/* A run's comparison with its reference driver. */
#ifndef HARNESS_ENGINE_MEASURE_REFERENCE_H
#define HARNESS_ENGINE_MEASURE_REFERENCE_H

#include "harness/engine/measure/record.h"
#include "harness/engine/measure/schedule.h"

/* Gives a case its ratio from the processes that it has shared with the reference, or a warning. */
void reference_add_ratio(Measurement *own, const Measurement *reference);

/* Screens the run's cases, starting from those pairs, and confirms the suspects. `spent_seconds`
 * of the budget are gone. */
void reference_compare(const Job *job, Run *run, Scheduler *scheduler, double spent_seconds);

#endif
