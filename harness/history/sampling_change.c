#include "harness/history/sampling_change.h"

#include "harness/stats/steps.h"

#include <math.h>

/* A regression on the nights beside the change is too near it to make a level of its own. It leaves
 * a last night that is slower than those before, or a first that is faster than those after. That
 * night then stands for its side, unless sharing a core would have had to make the case faster. */
static double factor_between(double old_level, const double *first, double new_level, double noise)
{
    const double apart = exp(3 * noise);
    const double from = first[-1] > old_level * apart ? first[-1] : old_level;
    const double to = first[0] < new_level / apart ? first[0] : new_level;

    return to / from > 1 / apart ? to / from : new_level / old_level;
}

const TimeSeries *series_across_sampling_change(Arena *arena, const History *history,
                                                const TimeSeries *series)
{
    int change = 0;

    while (change < series->count && !history->nights[series->nights[change]].at_once)
        change++;
    if (change == 0 || change == series->count || series->reference || series_is_of_metric(series))
        return series;

    const double noise = steps_noise(series->values, series->count).deviation;
    const Segmentation before = steps_find(arena, series->values, change, noise, 0);
    const Segmentation after =
        steps_find(arena, series->values + change, series->count - change, noise, 0);
    const double factor = factor_between(before.segments[before.count - 1].level,
                                         series->values + change, after.segments[0].level, noise);

    if (fabs(log(factor)) > log1p(MOST_SAMPLING_CHANGE))
        return series;

    TimeSeries *joined = arena_alloc(arena, 1, sizeof *joined);
    *joined = *series;
    joined->values = arena_alloc(arena, series->count, sizeof *joined->values);
    for (int i = 0; i < series->count; i++)
        joined->values[i] = series->values[i] * (i < change ? factor : 1);
    return joined;
}
