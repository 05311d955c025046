/* A second measurement of the cases that look slower against the reference than they usually are.
 */
#ifndef HARNESS_MEASURE_RECHECK_H
#define HARNESS_MEASURE_RECHECK_H

#include "harness/measure/record.h"
#include "harness/measure/schedule.h"

/* Replaces their ratios with those of fresh processes. The first ratio plays no part in the new
 * one, since it was picked for being high. */
void recheck_slower_cases(const Job *job, Run *run, Scheduler *scheduler);

#endif
