/* Carries a series of times over the night on which its rivals began to draw at once. That makes
 * times a little longer, by an amount that differs from case to case, and is no step. */
#ifndef HARNESS_HISTORY_SAMPLING_CHANGE_H
#define HARNESS_HISTORY_SAMPLING_CHANGE_H

#include "harness/history/history.h"

/* Of a larger change, the rest is more than sharing a core explains, and stays a step. */
#define MOST_SAMPLING_CHANGE 0.10

/* The series itself, or a copy whose earlier times are brought to the level of the later ones. */
const TimeSeries *series_across_sampling_change(Arena *arena, const History *history,
                                                const TimeSeries *series);

#endif
