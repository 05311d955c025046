#include "harness/history/trend.h"

#include "harness/history/levels.h"
#include "harness/history/overall.h"
#include "harness/history/sampling_change.h"
#include "harness/results/machine.h"

#include <math.h>
#include <stdlib.h>

static int last_night(const TimeSeries *series)
{
    return series->nights[series->count - 1];
}

/* One night on another clock, say, does not end a series. One with a new reference does. */
static bool is_superseded(const History *history, const TimeSeries *series)
{
    for (int index = map_get(&history->first_of_id, series->identity.id); index >= 0;
         index = history->series[index].next_of_id) {
        const TimeSeries *other = &history->series[index];
        const int needed = other->reference && !text_equal(other->reference, series->reference)
                               ? 1
                               : SHORTEST_SEGMENT;

        if (text_equal(other->device, series->device) && other->count >= needed &&
            other->nights[other->count - needed] > last_night(series))
            return true;
    }
    return false;
}

/* A case that fails is still in the suite. */
bool series_is_retired(const History *history, const TimeSeries *series)
{
    double seen_day = history->nights[last_night(series)].day;
    double latest_day = seen_day;

    for (const Night *night = history->nights + last_night(series) + 1;
         night < history->nights + history->night_count; night++) {
        if (!text_equal(night->device, series->device))
            continue;

        latest_day = night->day;
        if (names_contain(night->failed, series->identity.id))
            seen_day = night->day;
    }
    return latest_day - seen_day > DAYS_UNTIL_RETIRED;
}

static void find_levels(Arena *arena, Trend *trend, Noise noise, double threshold, int among)
{
    const TimeSeries *series = trend->series;

    trend->steps =
        steps_find(arena, series->values, series->count, noise_to_rely_on(noise), threshold);
    levels_find(arena, trend, threshold, among);
}

static void add_overall(Arena *arena, Trends *trends, double threshold)
{
    const TimeSeries *all = overall_series(arena, trends, &trends->overall_count);

    trends->overall = arena_alloc(arena, trends->overall_count, sizeof(Trend));
    for (int i = 0; i < trends->overall_count; i++) {
        trends->overall[i] = (Trend){&all[i], .current = true};
        find_levels(arena, &trends->overall[i], steps_noise(all[i].values, all[i].count), threshold,
                    trends->count);
    }
}

static int worst_first(const void *first, const void *second)
{
    const Trend *one = first;
    const Trend *other = second;

    if ((one->first_bad > 0) != (other->first_bad > 0))
        return one->first_bad > 0 ? -1 : 1;
    if (one->current != other->current)
        return one->current ? -1 : 1;
    if ((one->steps.count > 1) != (other->steps.count > 1))
        return one->steps.count > 1 ? -1 : 1;
    if (one->ratio != other->ratio)
        return one->ratio > other->ratio ? -1 : 1;
    return one->series < other->series ? -1 : 1;
}

const Night *trend_night(const Trends *trends, const Trend *trend, int segment)
{
    return &trends->history->nights[trend->series->nights[trend->steps.segments[segment].start]];
}

Trends trends_find(Arena *arena, const History *history, double threshold, Filters filters)
{
    const int count = history->series_count;
    Trends trends = {history, arena_alloc(arena, count, sizeof(Trend))};
    const TimeSeries **all = arena_alloc(arena, count, sizeof *all);
    Noise *estimates = arena_alloc(arena, count, sizeof *estimates);

    for (int i = 0; i < count; i++) {
        all[i] = series_across_sampling_change(arena, history, &history->series[i]);
        estimates[i] = steps_noise(all[i]->values, all[i]->count);
    }
    noise_pool(estimates, count);

    for (int i = 0; i < count; i++) {
        const TimeSeries *series = all[i];
        const CaseSetting setting = history_setting(history, series->identity.id);
        const double own_threshold = setting.threshold > 0 ? setting.threshold : threshold;
        if (!history_id_passes(filters, series->identity.id))
            continue;

        Trend *trend = &trends.items[trends.count++];
        trend->series = series;
        trend->current = !is_superseded(history, series) && !series_is_retired(history, series);
        trend->setting = setting;
        find_levels(arena, trend, estimates[i], own_threshold, history->first_of_id.count);

        trend->excused = trend->first_bad && (!trend->current || setting.muted);
        if (trend->excused)
            trend->first_bad = 0;
        trends.regression_count += trend->first_bad > 0;
    }

    qsort(trends.items, trends.count, sizeof *trends.items, worst_first);
    add_overall(arena, &trends, threshold);
    return trends;
}

const Trend *trends_of_case(const Trends *trends, const Run *run, const CaseResult *result)
{
    Arena scratch = {0};
    const char *device = history_device(trends->history, device_name(&scratch, &run->environment));
    const TimeSeries *series =
        history_find(trends->history, (SeriesKey){device, &result->identity, result->clock,
                                                  reference_name(&scratch, run->reference)});

    arena_free(&scratch);
    FOR_EACH (const Trend, trend, trends->items, trends->count) {
        if (trend->series == series)
            return trend;
    }
    return NULL;
}
