#include "harness/history/sampling_change.h"

#include "harness/stats/steps.h"

#include <math.h>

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
    const double seen = after.segments[0].level / before.segments[before.count - 1].level;
    const double most = 1 + MOST_SAMPLING_CHANGE;
    const double factor = fmin(fmax(seen, 1 / most), most);

    TimeSeries *joined = arena_alloc(arena, 1, sizeof *joined);
    *joined = *series;
    joined->values = arena_alloc(arena, series->count, sizeof *joined->values);
    for (int i = 0; i < series->count; i++)
        joined->values[i] = series->values[i] * (i < change ? factor : 1);
    return joined;
}
