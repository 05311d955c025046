/* The choice of clock: for one case, and for cases that are compared. */
#ifndef HARNESS_RESULTS_CLOCKS_H
#define HARNESS_RESULTS_CLOCKS_H

#include "harness/results/run.h"

/* Sets `clock` and `clock_reason` from the samples so far. `cpu_bound` is the workload's word. */
void clock_choose(CaseResult *result, const Environment *environment, bool cpu_bound);

/* The clock that cases are on, unless they have a reason of their own. On a chip it is the CPU's.
 */
Clock clock_of_device(const Environment *environment);

/* Whether the case's timer readings can be believed, whichever clock it is on. */
bool timer_is_credible(const Environment *environment, const CaseResult *result);

/* The clock for a comparison: the timer if every case is on it, and the CPU's if any is on a chip.
 * Start from CLOCK_GPU. */
Clock clock_in_common(Clock so_far, const CaseResult *result);

/* The case's time on a clock. NaN if it has none there. */
Estimate case_time(const CaseResult *result, Clock clock);

/* That of the pass of this name, likewise. */
Estimate case_pass_time(const CaseResult *result, const char *name);

/* The figure, or NaN on a chip. */
double case_if_drawn(const CaseResult *result, double figure);
double case_fps(const CaseResult *result);

typedef struct SampleSpread {
    double least_ms;
    double p95_ms;
    double greatest_ms;
} SampleSpread;

/* On the case's clock; NaN without samples. The percentile is a sample, by the nearest rank. */
SampleSpread case_spread(const CaseResult *result);

/* Whether a frame of that time is too near an empty one to show its technique. */
bool is_at_floor(const Environment *environment, Clock clock, double frame_ms);
bool pass_is_at_floor(const Environment *environment, const CaseResult *result, double pass_ms);

/* Why these samples' timer readings cannot be believed, or NULL. */
const char *timer_objection(const Samples *samples);

/* What would lift cases off the floor. */
typedef enum FloorRemedy {
    REMEDY_SIZES,
    REMEDY_PRESET, /* there is a large one, and it is not in use */
    REMEDY_NONE,
} FloorRemedy;

FloorRemedy floor_remedy(const Environment *environment, bool offers_large, const char *preset);
FloorRemedy run_floor_remedy(const Run *run);

/* Ends a sentence that begins "The time is". */
const char *floor_advice(FloorRemedy remedy);

#endif
