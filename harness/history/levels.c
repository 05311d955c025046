#include "harness/history/levels.h"

#include "harness/judge/judge.h"

#include <math.h>
#include <stdlib.h>

/* A step that was proved late is dated back only where the nights before make that this much more
 * likely, as a logarithm: most steps are proved on their first night. */
static const double odds_to_date_back = 3;

/* Enough to hold a single night against, and cheap to work out every night. */
enum {
    RECENT_NIGHTS = 10
};

/* Goes through the nights in order. */
typedef struct Walk {
    Arena *arena;
    Trend *trend;
    double threshold;
    int among;
    int *good; /* the values that make the baseline, oldest first */
    int good_count;
} Walk;

/* A night from a release that did not keep its pairs counts as one value. */
static Summary baseline_of_ratios(const TimeSeries *series, const int *indexes, int count,
                                  Summary of_nights)
{
    const ReferenceRatio *first = &series->ratios[indexes[0]];
    Arena scratch = {0};
    double *pairs = NULL;
    int pair_count = 0;
    int processes = 0;

    for (int i = 0; i < count; i++) {
        const ReferenceRatio *ratio = &series->ratios[indexes[i]];

        processes += ratio->screened.count > 0 ? ratio->screened.count : ratio->processes;
        for (int pair = 0; pair < ratio->screened.count; pair++)
            *ARENA_PUSH(&scratch, pairs, pair_count) = log(ratio->screened.items[pair]);
        if (ratio->screened.count == 0)
            *ARENA_PUSH(&scratch, pairs, pair_count) = log(series->values[indexes[i]]);
    }

    /* Nights can differ by more than their pairs do. */
    Summary baseline = summary_of(pairs, pair_count);
    baseline.count = processes;
    if (count >= 2 * SHORTEST_SEGMENT)
        baseline.error = fmax(baseline.error, of_nights.error);
    arena_free(&scratch);

    /* A young level is known best from the fresh pairs that proved it. */
    if (first->processes > pair_count &&
        (pair_count < FEWEST_IN_BASELINE || first->processes >= processes))
        return first->processes < FEWEST_IN_BASELINE ? summary_none : first->summary;
    return pair_count < FEWEST_IN_BASELINE ? summary_none : baseline;
}

static Summary baseline_of(const TimeSeries *series, const int *indexes, int count)
{
    double *logs = memory_alloc(count, sizeof *logs);

    for (int i = 0; i < count; i++)
        logs[i] = log(series->values[indexes[i]]);

    const Summary of_nights = summary_of(logs, count);
    free(logs);
    return series->ratios && count > 0 ? baseline_of_ratios(series, indexes, count, of_nights)
                                       : of_nights;
}

static Segment *last_segment(const Walk *walk)
{
    return &walk->trend->steps.segments[walk->trend->steps.count - 1];
}

static Summary baseline_of_segment(const Walk *walk, int end)
{
    const int start = last_segment(walk)->start;
    Arena scratch = {0};
    int *indexes = arena_alloc(&scratch, end - start, sizeof *indexes);

    for (int i = start; i < end; i++)
        indexes[i - start] = i;

    const Summary baseline = baseline_of(walk->trend->series, indexes, end - start);
    arena_free(&scratch);
    return baseline;
}

static bool has_fresh_pairs(const TimeSeries *series, int index)
{
    return series->ratios && series->ratios[index].rechecked && series->ratios[index].processes > 1;
}

/* A night's best figure is that of its fresh pairs, if it has any. */
static double best_value(const TimeSeries *series, int index)
{
    return has_fresh_pairs(series, index) ? series->ratios[index].ratio.value
                                          : series->values[index];
}

static void end_segment(const Walk *walk, int end)
{
    Segment *segment = last_segment(walk);
    Arena scratch = {0};
    double *values = arena_alloc(&scratch, end - segment->start, sizeof *values);

    segment->count = end - segment->start;
    for (int i = 0; i < segment->count; i++)
        values[i] = best_value(walk->trend->series, segment->start + i);
    segment->level = median_of(values, segment->count);
    arena_free(&scratch);
}

/* Where a step from `old_log` to `new_log` most likely began, if it was proved at `index`. */
static int date_step(const Walk *walk, int index, double old_log, double new_log)
{
    const TimeSeries *series = walk->trend->series;
    const double weight = (new_log - old_log) / pow(walk->trend->steps.noise, 2);
    double best_odds = odds_to_date_back;
    double odds = 0;
    int start = index;

    for (int i = index - 1; i > last_segment(walk)->start && odds > -best_odds; i--) {
        odds += weight * (log(best_value(series, i)) - (old_log + new_log) / 2);
        start = odds > best_odds ? i : start;
        best_odds = fmax(best_odds, odds);
    }
    return start;
}

/* `seen_at` is the value with which the step could first be seen, and so accepted. `standing` is
 * how the new level stands to the last good one. */
static void begin_segment(Walk *walk, int start, int seen_at, Verdict standing)
{
    Trend *trend = walk->trend;
    const bool accepted = trend->series->nights[seen_at] <= trend->series->accepted_through;

    end_segment(walk, start);
    *ARENA_PUSH(walk->arena, trend->steps.segments, trend->steps.count) = (Segment){start};
    while (walk->good_count > 0 && walk->good[walk->good_count - 1] >= start)
        walk->good_count--;

    if (accepted)
        trend->accepted = trend->steps.count - 1;
    if (accepted || standing == VERDICT_FASTER)
        walk->good_count = 0;
    if (accepted || standing != VERDICT_SLOWER)
        trend->first_bad = 0;
    else if (trend->first_bad == 0)
        trend->first_bad = trend->steps.count - 1;
}

static TimeEvidence evidence_of(const Walk *walk, Summary usual, Summary fresh, double reading)
{
    return (TimeEvidence){.threshold = walk->threshold,
                          .usual = usual,
                          .in_history = true,
                          .fresh = fresh,
                          .screened = summary_none,
                          .reading = reading};
}

/* Begins a segment if `fresh`, which starts at `index`, shows a step or a regression's end. */
static void weigh(Walk *walk, int index, int seen_at, Summary fresh)
{
    const Trend *trend = walk->trend;
    const Summary good = baseline_of(trend->series, walk->good, walk->good_count);
    const Summary level = trend->first_bad ? baseline_of_segment(walk, index) : good;
    const TimeEvidence from_good = evidence_of(walk, good, fresh, fresh.center);
    const TimeEvidence from_level = evidence_of(walk, level, fresh, fresh.center);
    const bool is_back = trend->first_bad && judge_has_recovered(&from_good, level.center);
    const Verdict step = judge_case(&from_level, walk->among).verdict;

    if (!is_back && !verdict_is_change(step))
        return;

    /* A step between two bad levels leaves the regression standing. */
    const Verdict standing = is_back            ? judge_case(&from_good, walk->among).verdict
                             : trend->first_bad ? VERDICT_SLOWER
                                                : step;
    const int start =
        is_back || seen_at > index ? index : date_step(walk, index, level.center, fresh.center);

    begin_segment(walk, start, seen_at,
                  is_back && standing != VERDICT_FASTER ? VERDICT_SAME : standing);
    for (int i = start; i < index && !trend->first_bad; i++)
        walk->good[walk->good_count++] = i;
}

/* The median of normal values has pi / 2 times the variance of their mean. The trend's noise has
 * its doubt in it already. */
static Summary summary_of_candidate(const Segment *candidate, const Trend *trend)
{
    return (Summary){log(candidate->level), trend->steps.noise * sqrt(M_PI_2 / candidate->count),
                     summary_one.degrees, candidate->count};
}

/* Whether a night that has proved no step still looks too slow to pass, or to join the baseline. */
static bool is_unconfirmed(const Walk *walk, int index)
{
    const TimeSeries *series = walk->trend->series;
    const int recent = walk->good_count < RECENT_NIGHTS ? walk->good_count : RECENT_NIGHTS;
    const Summary usual = baseline_of(series, walk->good + walk->good_count - recent, recent);
    const TimeEvidence evidence =
        evidence_of(walk, usual, summary_none, log(best_value(series, index)));
    const Judgement judgement = judge_case(&evidence, walk->among);

    return judgement_is(&judgement, REASON_UNCONFIRMED);
}

void levels_find(Arena *arena, Trend *trend, double threshold, int among)
{
    const TimeSeries *series = trend->series;
    const Segmentation candidates = trend->steps;
    Walk walk = {arena, trend, threshold, among, arena_alloc(arena, series->count, sizeof(int))};
    int next = 1;

    trend->steps = (Segmentation){.noise = candidates.noise};
    trend->unconfirmed = arena_alloc(arena, series->count, sizeof *trend->unconfirmed);
    *ARENA_PUSH(arena, trend->steps.segments, trend->steps.count) = (Segment){0};

    for (int i = 0; i < series->count; i++) {
        const bool is_candidate = next < candidates.count && candidates.segments[next].start == i;
        const Segment *candidate = is_candidate ? &candidates.segments[next++] : NULL;

        if (i > 0 && has_fresh_pairs(series, i))
            weigh(&walk, i, i, series->ratios[i].summary);
        if (candidate && candidate->count >= SHORTEST_SEGMENT && last_segment(&walk)->start < i &&
            (trend->steps.count == 1 || last_segment(&walk)->start + SHORTEST_SEGMENT <= i))
            weigh(&walk, i, i + SHORTEST_SEGMENT - 1, summary_of_candidate(candidate, trend));

        trend->unconfirmed[i] = !trend->first_bad && is_unconfirmed(&walk, i);
        if (!trend->first_bad && !trend->unconfirmed[i])
            walk.good[walk.good_count++] = i;
    }
    end_segment(&walk, series->count);

    const double level = last_segment(&walk)->level;
    trend->baseline = baseline_of(series, walk.good, walk.good_count);

    const TimeEvidence now = evidence_of(&walk, trend->baseline, summary_none, log(level));
    if (judge_has_recovered(&now, INFINITY))
        trend->first_bad = 0;
    trend->ratio =
        level / (trend->first_bad ? exp(trend->baseline.center) : trend->steps.segments->level);
}
