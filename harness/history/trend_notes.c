#include "harness/history/trend_notes.h"
#include "harness/io/table.h"

#include <math.h>

enum {
    FEWEST_TO_MOVE_TOGETHER = 3
};

/* The series' level from a night on, over its level before; NaN if it has too little of either.
 */
static double move_at(const TimeSeries *series, int night)
{
    enum {
        WINDOW = 10
    };
    int split = 0;

    while (split < series->count && series->nights[split] < night)
        split++;

    const int before = split < WINDOW ? split : WINDOW;
    const int after = series->count - split < WINDOW ? series->count - split : WINDOW;
    if (before < SHORTEST_SEGMENT || after < SHORTEST_SEGMENT)
        return NAN;
    return median_of(series->values + split, after) /
           median_of(series->values + split - before, before);
}

/* Looks at the night on which most of a device's last steps fall. A small move of the whole suite
 * is found in only a few cases at first, so the others count by their levels on either side. */
static void note_common_move(Arena *arena, const Trends *trends, const char *device,
                             double threshold, Names *notes)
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
            !text_equal(trend->series->device, device))
            continue;

        const int start = (int)(trend_night(trends, trend, segment) - history->nights);
        night = ++votes[start] > votes[night] ? start : night;
    }

    if (votes[night] == 0)
        return;

    FOR_EACH (const Trend, trend, trends->items, trends->count) {
        const double move = trend->current && text_equal(trend->series->device, device)
                                ? move_at(trend->series, night)
                                : NAN;
        if (isnan(move))
            continue;

        moves[count++] = move;
        moved[0] += move > 1 + threshold;
        moved[1] += move < 1 / (1 + threshold);
    }

    const int most = moved[0] > moved[1] ? moved[0] : moved[1];
    if (most >= FEWEST_TO_MOVE_TOGETHER && 2 * most > count)
        names_printf(arena, notes,
                     "Most cases moved together at %s on %s: %d of %d, by a median of "
                     "%s. Look for one cause, such as the machine or the driver.",
                     night_name(arena, &history->nights[night]), device, most, count,
                     format_change(arena, median_of(moves, count)));
}

/* A stall that the timer misses moves a case to the wall clock, and so out of its series. */
static void note_if_clock_changed(Arena *arena, const Trends *trends, const Trend *trend,
                                  Names *notes)
{
    const TimeSeries *old = trend->series;
    const Clock clock = old->clock == CLOCK_GPU ? CLOCK_WALL : CLOCK_GPU;
    const TimeSeries *now =
        history_find(trends->history, (SeriesKey){old->device, &old->identity, clock, NULL});

    if (old->reference || !now || now->nights[now->count - 1] < old->nights[old->count - 1] ||
        series_is_retired(trends->history, old))
        return;

    const double level = trend->steps.segments[trend->steps.count - 1].level;
    names_printf(arena, notes,
                 "%s has gone from the %s clock to the %s clock, whose times are a "
                 "series of their own. Its last time is %s from the old level.",
                 old->identity.id, clock_names[old->clock], clock_names[clock],
                 format_change(arena, now->values[now->count - 1] / level));
}

static const char *excuse_of(Arena *arena, const Trend *trend)
{
    const char *percent = format_change(arena, trend->ratio);

    return trend->current
               ? arena_printf(arena, "%s stands at %s, but is muted: %s", trend->series->name,
                              percent, trend->setting.reason)
               : arena_printf(arena, "%s is no longer measured, and ended on a regression of %s.",
                              trend->series->name, percent);
}

void trends_add_notes(Arena *arena, const Trends *trends, double threshold, Names *notes)
{
    Names devices = {0};

    FOR_EACH (const Trend, trend, trends->items, trends->count) {
        if (trend->excused)
            names_append(arena, notes, excuse_of(arena, trend));
        note_if_clock_changed(arena, trends, trend, notes);
        names_add(arena, &devices, trend->series->device);
    }

    for (int i = 0; i < devices.count; i++)
        note_common_move(arena, trends, devices.items[i], threshold, notes);
}
