/* The choice of clock: for one case, and for cases that are compared. */
#ifndef HARNESS_RESULTS_CLOCKS_H
#define HARNESS_RESULTS_CLOCKS_H

#include "harness/results/run.h"

/* Sets `clock` and `clock_reason` from the samples so far. `cpu_bound` is the workload's word. */
void clock_choose(CaseResult *result, const Environment *environment, bool cpu_bound);

/* Whether the case's timer readings can be believed, whichever clock it is on. */
bool timer_is_credible(const Environment *environment, const CaseResult *result);

/* The clock for a comparison: the timer if every case is on it. Start from CLOCK_GPU. */
Clock clock_in_common(Clock so_far, const CaseResult *result);

/* The case's time on a clock. NaN if it has none there. */
Estimate case_time(const CaseResult *result, Clock clock);

/* That of the pass of this name, likewise. */
Estimate case_pass_time(const CaseResult *result, const char *name);

/* Whether a frame of that time is too near an empty one to show its technique. */
bool is_at_floor(const Environment *environment, Clock clock, double frame_ms);
bool pass_is_at_floor(const Environment *environment, const CaseResult *result, double pass_ms);

/* Why these samples' timer readings cannot be believed, or NULL. */
const char *timer_objection(const Samples *samples);

/* What to do about it. */
extern const char floor_advice[];

#endif
