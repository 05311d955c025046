#include "harness/history/overall.h"

#include <math.h>

/* A case on its way through the nights. */
typedef struct Member {
    const Trend *trend;
    int next;      /* its next value */
    int segment;   /* that holds it */
    double offset; /* its last level over the cases' common level then, as logarithms */
} Member;

static bool counts(const Trend *trend)
{
    return trend->current && !trend->setting.muted && !(trend->setting.threshold > 0) &&
           !series_is_of_metric(trend->series);
}

static bool belongs_to(const TimeSeries *series, const TimeSeries *whole)
{
    return text_equal(series->device, whole->device) &&
           text_equal(series->reference, whole->reference);
}

static bool has_night(const Member *member, int night)
{
    const TimeSeries *series = member->trend->series;
    return member->next < series->count && series->nights[member->next] == night;
}

/* As logarithms. Accepted steps are taken to have always been there. */
typedef struct Position {
    double level;
    double residual; /* its next value over that level */
} Position;

static Position position_of(Member *member)
{
    const Trend *trend = member->trend;
    const Segment *segments = trend->steps.segments;

    while (member->segment + 1 < trend->steps.count &&
           segments[member->segment + 1].start <= member->next)
        member->segment++;
    return (Position){
        log(segments[member->segment > trend->accepted ? member->segment : trend->accepted].level),
        log(trend->series->values[member->next] / segments[member->segment].level)};
}

static Summary screened_summary(const Member *member)
{
    const ReferenceRatio *ratios = member->trend->series->ratios;
    const Figures screened = ratios ? ratios[member->next].screened : (Figures){0};

    return screened.count > 0 ? figures_log_summary(screened) : (Summary){0, NAN, 0, 1};
}

/* The common level moves with the levels of the cases that have been there before. It is free of
 * their noise, so that an odd first or last night of a case leaves no trace. NaN before any. */
static double common_level(Member *members, int count, int night, double before)
{
    double sums[2] = {0};
    int counts[2] = {0};

    FOR_EACH (Member, member, members, count) {
        if (has_night(member, night)) {
            sums[member->next > 0] += position_of(member).level - member->offset;
            counts[member->next > 0]++;
        }
    }

    if (counts[1] > 0)
        return sums[1] / counts[1];
    return isnan(before) && counts[0] > 0 ? sums[0] / counts[0] : before;
}

/* Moves the night's cases on. */
static Summary take_night(Member *members, int count, int night, double level)
{
    Arena scratch = {0};
    Summary *parts = arena_alloc(&scratch, count, sizeof *parts);
    int part_count = 0;

    FOR_EACH (Member, member, members, count) {
        if (!has_night(member, night))
            continue;

        const Position position = position_of(member);
        parts[part_count] = screened_summary(member);
        parts[part_count++].center = level + position.residual;
        member->offset = position.level - level;
        member->next++;
    }

    const Summary mean = summary_mean(parts, part_count);
    arena_free(&scratch);
    return mean;
}

static void fill(Arena *arena, TimeSeries *whole, const History *history, Member *members,
                 int count)
{
    whole->values = arena_alloc(arena, history->night_count, sizeof *whole->values);
    whole->nights = arena_alloc(arena, history->night_count, sizeof *whole->nights);
    if (whole->reference)
        whole->ratios = arena_alloc(arena, history->night_count, sizeof *whole->ratios);

    double level = NAN;
    for (int night = 0; night < history->night_count; night++) {
        level = common_level(members, count, night, level);

        const Summary mean = take_night(members, count, night, level);
        if (mean.count == 0)
            continue;

        /* Nothing has chosen these pairs, so they are as good as fresh ones. */
        if (whole->ratios)
            whole->ratios[whole->count] =
                (ReferenceRatio){.ratio = summary_interval(mean, ALPHA),
                                 .processes = isnan(mean.error) ? 1 : mean.count,
                                 .rechecked = !isnan(mean.error),
                                 .summary = mean};
        if (history->nights[night].overall_accepted)
            whole->accepted_through = night;
        whole->values[whole->count] = exp(mean.center);
        whole->nights[whole->count++] = night;
    }
}

TimeSeries *overall_series(Arena *arena, const Trends *trends, int *count)
{
    TimeSeries *all = NULL;
    bool *taken = arena_alloc(arena, trends->count, sizeof *taken);
    Member *members = arena_alloc(arena, trends->count, sizeof *members);

    *count = 0;
    for (int first = 0; first < trends->count; first++) {
        const TimeSeries *series = trends->items[first].series;
        TimeSeries whole = {.name = overall_id,
                            .device = series->device,
                            .identity.id = overall_id,
                            .clock = series->clock,
                            .reference = series->reference,
                            .next_of_id = -1,
                            .accepted_through = -1};
        int member_count = 0;

        if (taken[first] || !counts(&trends->items[first]))
            continue;

        for (int i = first; i < trends->count; i++) {
            if (counts(&trends->items[i]) && belongs_to(trends->items[i].series, &whole)) {
                members[member_count++] = (Member){&trends->items[i]};
                taken[i] = true;
            }
        }
        if (member_count < 2)
            continue;

        fill(arena, &whole, trends->history, members, member_count);
        if (*count > 0)
            whole.name =
                arena_printf(arena, "%s [%s, series %d]", overall_id, whole.device, *count + 1);
        *ARENA_PUSH(arena, all, *count) = whole;
    }
    return all;
}
