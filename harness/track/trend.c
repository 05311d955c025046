#include "harness/track/trend.h"

#include <math.h>
#include <stdlib.h>

enum {
    DAYS_UNTIL_RETIRED = 30,
    FEWEST_TO_MOVE_TOGETHER = 3
};

static int last_night(const Timeline *timeline)
{
    return timeline->nights[timeline->count - 1];
}

/* One night on another clock, say, does not end a timeline. */
static bool is_superseded(const History *history, const Timeline *timeline)
{
    for (int index = map_get(&history->first_of_id, timeline->identity.id); index >= 0;
         index = history->timelines[index].next_of_id) {
        const Timeline *other = &history->timelines[index];

        if (text_equal(other->device, timeline->device) && other->count >= SHORTEST_SEGMENT &&
            other->nights[other->count - SHORTEST_SEGMENT] > last_night(timeline))
            return true;
    }
    return false;
}

/* Whether its device has gone on for weeks without it. A case that fails is still in the suite. */
static bool is_retired(const History *history, const Timeline *timeline)
{
    double seen_day = history->nights[last_night(timeline)].day;
    double latest_day = seen_day;

    for (const Night *night = history->nights + last_night(timeline) + 1;
         night < history->nights + history->night_count; night++) {
        if (!text_equal(night->device, timeline->device))
            continue;

        latest_day = night->day;
        if (names_contain(night->failed, timeline->identity.id))
            seen_day = night->day;
    }
    return latest_day - seen_day > DAYS_UNTIL_RETIRED;
}

/* A step is accepted if it could be seen by then, which takes the shortest segment. */
static int last_accepted(const Trend *trend)
{
    const Timeline *timeline = trend->timeline;
    int accepted = 0;

    for (int i = 1; i < trend->steps.count; i++) {
        const int seen_at = trend->steps.segments[i].start + SHORTEST_SEGMENT - 1;
        if (seen_at < timeline->count && timeline->nights[seen_at] <= timeline->accepted_through)
            accepted = i;
    }
    return accepted;
}

/* A level counts as back to the good one if it is within the threshold, or within its noise. */
static void judge(Trend *trend, double threshold)
{
    const Segment *segments = trend->steps.segments;
    const Segment *good = &segments[trend->accepted];

    for (int i = trend->accepted + 1; i < trend->steps.count; i++) {
        const double noise =
            3 * trend->steps.noise * sqrt(1.0 / segments[i].count + 1.0 / good->count);

        if (log(segments[i].level / good->level) < fmax(log1p(threshold), noise)) {
            good = segments[i].level < good->level ? &segments[i] : good;
            trend->first_bad = 0;
        } else if (trend->first_bad == 0) {
            trend->first_bad = i;
        }
    }

    trend->ratio =
        segments[trend->steps.count - 1].level / (trend->first_bad ? good : segments)->level;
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
    return one->timeline < other->timeline ? -1 : 1;
}

const Night *trend_night(const Trends *trends, const Trend *trend, int segment)
{
    return &trends->history->nights[trend->timeline->nights[trend->steps.segments[segment].start]];
}

/* The timeline's level from a night on, over its level before; NaN if it has too little of either.
 */
static double move_at(const Timeline *timeline, int night)
{
    enum {
        WINDOW = 10
    };
    int split = 0;

    while (split < timeline->count && timeline->nights[split] < night)
        split++;

    const int before = split < WINDOW ? split : WINDOW;
    const int after = timeline->count - split < WINDOW ? timeline->count - split : WINDOW;
    if (before < SHORTEST_SEGMENT || after < SHORTEST_SEGMENT)
        return NAN;
    return median_of(timeline->values + split, after) /
           median_of(timeline->values + split - before, before);
}

/* Looks at the night on which most of a device's last steps fall. A small move of the whole suite
 * is found in only a few cases at first, so the others count by their levels on either side. */
static void note_common_move(Arena *arena, Trends *trends, const char *device, double threshold)
{
    const History *history = trends->history;
    int *votes = arena_alloc(arena, history->night_count, sizeof *votes);
    double *moves = arena_alloc(arena, trends->count, sizeof *moves);
    int night = 0;
    int count = 0;
    int moved[2] = {0};

    FOR_EACH (const Trend, trend, trends->items, trends->count) {
        const int segment = trend->first_bad ? trend->first_bad : trend->steps.count - 1;
        if (!trend->current || segment <= trend->accepted ||
            !text_equal(trend->timeline->device, device))
            continue;

        const int start = (int)(trend_night(trends, trend, segment) - history->nights);
        night = ++votes[start] > votes[night] ? start : night;
    }

    if (votes[night] == 0)
        return;

    FOR_EACH (const Trend, trend, trends->items, trends->count) {
        const double move = trend->current && text_equal(trend->timeline->device, device)
                                ? move_at(trend->timeline, night)
                                : NAN;
        if (isnan(move))
            continue;

        moves[count++] = move;
        moved[0] += move > 1 + threshold;
        moved[1] += move < 1 / (1 + threshold);
    }

    const int most = moved[0] > moved[1] ? moved[0] : moved[1];
    if (most >= FEWEST_TO_MOVE_TOGETHER && 2 * most > count)
        names_append(arena, &trends->notes,
                     arena_printf(arena,
                                  "Most cases moved together at %s on %s: %d of %d, by a median of "
                                  "%+.1f%%. Look for one cause, such as the machine or the driver.",
                                  night_name(arena, &history->nights[night]), device, most, count,
                                  100 * (median_of(moves, count) - 1)));
}

static void note_devices(Arena *arena, Trends *trends, double threshold)
{
    const History *history = trends->history;
    Names devices = {0};

    for (int i = history->night_count - 1; i >= 0; i--) {
        const Night *night = &history->nights[i];
        if (names_contain(devices, night->device))
            continue;

        names_append(arena, &devices, night->device);
        note_common_move(arena, trends, night->device, threshold);
        for (int f = 0; f < night->failed.count; f++)
            names_add(arena, &trends->failing, night->failed.items[f]);
        if (night->failed.count > 0)
            names_append(arena, &trends->notes,
                         arena_printf(arena,
                                      "The last run on %s has no time for cases that failed: %s.",
                                      night->device, names_join(arena, night->failed, "; ")));
    }
}

Trends trends_find(Arena *arena, const History *history, double threshold)
{
    Trends trends = {history, arena_alloc(arena, history->timeline_count, sizeof(Trend)),
                     history->timeline_count};
    Noise *estimates = arena_alloc(arena, trends.count, sizeof *estimates);
    double *noises = arena_alloc(arena, trends.count, sizeof *noises);

    for (int i = 0; i < trends.count; i++)
        estimates[i] = steps_noise(history->timelines[i].values, history->timelines[i].count);
    noise_pool(estimates, trends.count, noises);

    for (int i = 0; i < trends.count; i++) {
        const Timeline *timeline = &history->timelines[i];
        Trend *trend = &trends.items[i];

        *trend = (Trend){timeline,
                         steps_find(arena, timeline->values, timeline->count, noises[i], threshold),
                         !is_superseded(history, timeline) && !is_retired(history, timeline)};
        trend->accepted = last_accepted(trend);
        judge(trend, threshold);

        if (trend->first_bad && !trend->current) {
            names_append(
                arena, &trends.notes,
                arena_printf(arena,
                             "%s is no longer measured, and ended on a regression of %+.1f%%.",
                             timeline->name, 100 * (trend->ratio - 1)));
            trend->first_bad = 0;
        }
        trends.regression_count += trend->first_bad > 0;
    }

    qsort(trends.items, trends.count, sizeof *trends.items, worst_first);
    note_devices(arena, &trends, threshold);
    return trends;
}
