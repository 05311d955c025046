#include "harness/report/verdict.h"

#include "harness/report/quantity.h"
#include "harness/stats/line.h"

#include <math.h>
#include <stdlib.h>

const char *const claim_verdict_names[] = {"holds", "reversed", "no-difference", "does-not-hold",
                                           "inconclusive"};

/* Costs within this factor of each other make no difference. */
static const double ratio_margin = 1.10;

/* What a case's own samples cannot show, as the standard deviation of a logarithm: the luck of its
 * one process, and the machine's drift between heats. */
static const double process_luck = 0.025;
static const double heat_drift = 0.04;

typedef struct Point {
    const CaseResult *result;
    double x;
} Point;

typedef struct Trial {
    const Outline *outline;
    const Claim *claim;
    const Part *part;
    Point *points;
    int count;
    Clock clock; /* the wall clock, unless all the cases are on the timer */
} Trial;

static Judgement undecided(const char *note)
{
    return (Judgement){CLAIM_INCONCLUSIVE, {NAN, NAN, NAN}, note};
}

static bool is_time(Quantity quantity)
{
    return quantity.kind == QUANTITY_FRAME_MS || quantity.kind == QUANTITY_NS;
}

static double time_factor(const Trial *trial, const CaseResult *result)
{
    return trial->claim->value.kind == QUANTITY_NS ? 1e6 / result->work.per_frame : 1;
}

static Estimate cost_of(const Trial *trial, const CaseResult *result)
{
    if (!is_time(trial->claim->value))
        return quantity_of(trial->outline, trial->part, result, trial->claim->value);
    return estimate_scale(result->clock == trial->clock ? result->frame_ms : case_wall_ms(result),
                          time_factor(trial, result));
}

static double allowance(const Trial *trial, bool in_turns)
{
    if (trial->claim->value.kind == QUANTITY_METRIC)
        return 0;
    return in_turns ? process_luck : hypot(process_luck, heat_drift);
}

static Estimate cost_ratio(const Trial *trial, const CaseResult *top, const CaseResult *bottom)
{
    const int rounds = shared_rounds(top, bottom);
    const Clock clock =
        trial->claim->value.kind == QUANTITY_SUBMIT_MS ? CLOCK_SUBMIT : trial->clock;
    Estimate ratio = estimate_ratio(cost_of(trial, top), cost_of(trial, bottom));

    if (rounds && (is_time(trial->claim->value) || clock == CLOCK_SUBMIT)) {
        ratio = estimate_paired_ratio(top->samples.ms[clock], bottom->samples.ms[clock], rounds);
        ratio = estimate_scale(ratio, time_factor(trial, top) / time_factor(trial, bottom));
    }
    return estimate_widen(ratio, M_SQRT2 * allowance(trial, rounds > 0));
}

static Judgement judge_ratio(const Trial *trial)
{
    const CaseResult *faster = part_find(trial->part, trial->claim->faster);
    const CaseResult *slower = part_find(trial->part, trial->claim->slower);
    if (!faster || !slower)
        return undecided("its cases were not measured");

    const Estimate ratio = cost_ratio(trial, slower, faster);
    Judgement judgement = {CLAIM_INCONCLUSIVE, ratio, NULL};

    if (ratio.low > 1 && ratio.value >= ratio_margin)
        judgement.verdict = CLAIM_HOLDS;
    else if (ratio.high < 1 && ratio.value <= 1 / ratio_margin)
        judgement.verdict = CLAIM_REVERSED;
    else if (ratio.low >= 1 / ratio_margin && ratio.high <= ratio_margin)
        judgement.verdict = CLAIM_NO_DIFFERENCE;
    return judgement;
}

static Estimate greatest(Estimate first, Estimate second)
{
    return (Estimate){fmax(first.value, second.value), fmax(first.low, second.low),
                      fmax(first.high, second.high)};
}

/* The dearest case over the cheapest. */
static Estimate spread_of(const Trial *trial)
{
    Estimate spread = {1, 1, 1};

    for (int top = 0; top < trial->count; top++) {
        for (int bottom = 0; bottom < trial->count; bottom++) {
            if (top != bottom)
                spread = greatest(spread, cost_ratio(trial, trial->points[top].result,
                                                     trial->points[bottom].result));
        }
    }
    return spread;
}

/* The most that the cost outgrows x from one case to the next. */
static Estimate steepest_step(const Trial *trial)
{
    Estimate steepest = {NAN, NAN, NAN};

    for (const Point *point = trial->points + 1; point < trial->points + trial->count; point++) {
        if (point[-1].x > 0)
            steepest = greatest(steepest,
                                estimate_scale(cost_ratio(trial, point->result, point[-1].result),
                                               point[-1].x / point->x));
    }
    return steepest;
}

static Linearity linearity(Arena *arena, const Trial *trial)
{
    double *x = arena_alloc(arena, trial->count, sizeof *x);
    Estimate *costs = arena_alloc(arena, trial->count, sizeof *costs);
    bool in_turns = true;

    for (int i = 0; i < trial->count; i++)
        in_turns &= shared_rounds(trial->points[0].result, trial->points[i].result) > 0;

    for (int i = 0; i < trial->count; i++) {
        x[i] = trial->points[i].x;
        costs[i] =
            estimate_widen(cost_of(trial, trial->points[i].result), allowance(trial, in_turns));
    }
    return linearity_of(x, costs, trial->count);
}

static Judgement judge_shape(Arena *arena, const Trial *trial)
{
    const Claim *claim = trial->claim;
    Judgement judgement = {.verdict = CLAIM_INCONCLUSIVE};
    double rise = INFINITY;

    if (trial->count < (claim->kind == CLAIM_LINEAR ? 3 : 2) ||
        trial->count < cJSON_GetArraySize(claim->among) || trial->count > MAX_SHAPE_CASES)
        return undecided("not all of its cases were measured");

    if (claim->kind == CLAIM_LINEAR) {
        const Linearity line = linearity(arena, trial);
        judgement.measured = line.departure;
        rise = line.rise;
    } else {
        judgement.measured = claim->kind == CLAIM_FLAT ? spread_of(trial) : steepest_step(trial);
    }

    if (judgement.measured.low > 1 + claim->tolerance)
        judgement.verdict = CLAIM_DOES_NOT_HOLD;
    else if (rise < claim->tolerance)
        judgement.note = "the cost hardly grows over this range, or falls";
    else if (judgement.measured.high <= 1 + claim->tolerance)
        judgement.verdict = CLAIM_HOLDS;
    return judgement;
}

static int by_x(const void *first, const void *second)
{
    return (((const Point *)first)->x > ((const Point *)second)->x) -
           (((const Point *)first)->x < ((const Point *)second)->x);
}

Judgement claim_judge(Arena *arena, const Outline *outline, const Claim *claim, const Part *part)
{
    Trial trial = {outline, claim, part, arena_alloc(arena, part->case_count, sizeof(Point)),
                   .clock = CLOCK_GPU};

    for (int i = 0; i < part->case_count; i++) {
        const CaseResult *result = part->cases[i];
        if (!claim_covers(claim, result->identity.params))
            continue;
        if (result->status != STATUS_OK)
            return undecided(
                arena_printf(arena, "a case of it is %s", status_names[result->status]));

        const cJSON *x = claim->over ? json_get(result->identity.params, claim->over) : NULL;
        trial.points[trial.count++] = (Point){result, x ? x->valuedouble : 0};
        trial.clock = result->clock == CLOCK_WALL ? CLOCK_WALL : trial.clock;
    }

    for (int i = 0; i < trial.count; i++) {
        const Estimate cost = cost_of(&trial, trial.points[i].result);
        if (!(cost.low > 0))
            return undecided(isnan(cost.value) ? "a case of it has no such figure"
                                               : "a cost in it cannot be told from zero");
    }

    qsort(trial.points, trial.count, sizeof *trial.points, by_x);
    return claim->kind == CLAIM_RATIO ? judge_ratio(&trial) : judge_shape(arena, &trial);
}
