#include "harness/report/run/verdict.h"

#include "harness/report/run/quantity.h"
#include "harness/results/clocks.h"
#include "harness/results/machine.h"
#include "harness/stats/line.h"

#include <math.h>
#include <stdlib.h>

const char *const claim_verdict_names[] = {"holds", "reversed", "no-difference", "does-not-hold",
                                           "inconclusive"};

const char *const magnitude_names[] = {NULL, "as-published", "smaller", "larger", "unclear"};

typedef struct Point {
    const CaseResult *result;
    double x;
} Point;

typedef struct ClaimCases {
    const Outline *outline;
    const Claim *claim;
    const Part *part;
    Point *points;
    int count;
    Clock clock; /* the wall clock, unless all the cases are on the timer */
} ClaimCases;

static ClaimJudgement undecided(const char *note)
{
    return (ClaimJudgement){CLAIM_INCONCLUSIVE, {NAN, NAN, NAN}, note};
}

static Estimate cost_of(const ClaimCases *covered, const CaseResult *result)
{
    return quantity_on_clock(covered->outline, covered->part, result, covered->claim->value,
                             covered->clock);
}

static Estimate cost_ratio(const ClaimCases *covered, const CaseResult *top,
                           const CaseResult *bottom)
{
    return quantity_ratio(covered->outline, covered->part, top, bottom, covered->claim->value,
                          covered->clock, ALPHA);
}

static ClaimJudgement judge_ratio(Arena *arena, const ClaimCases *covered)
{
    const CaseResult *faster = part_find(covered->part, covered->claim->faster);
    const CaseResult *slower = part_find(covered->part, covered->claim->slower);
    if (!faster || !slower)
        return undecided("its cases were not measured");

    const Estimate ratio = cost_ratio(covered, slower, faster);
    ClaimJudgement judgement = {CLAIM_INCONCLUSIVE, ratio, NULL};

    judgement.costs[0] = cost_of(covered, slower).value;
    judgement.costs[1] = cost_of(covered, faster).value;
    judgement.caveat = compute_caveat(arena, &covered->part->run->environment, faster, slower);
    if (ratio.low > 1 && ratio.value >= RATIO_MARGIN)
        judgement.verdict = CLAIM_HOLDS;
    else if (ratio.high < 1 && ratio.value <= 1 / RATIO_MARGIN)
        judgement.verdict = CLAIM_REVERSED;
    else if (ratio.low >= 1 / RATIO_MARGIN && ratio.high <= RATIO_MARGIN)
        judgement.verdict = CLAIM_NO_DIFFERENCE;
    return judgement;
}

static Estimate greatest(Estimate first, Estimate second)
{
    return (Estimate){fmax(first.value, second.value), fmax(first.low, second.low),
                      fmax(first.high, second.high)};
}

/* The dearest case over the cheapest. */
static Estimate spread_of(const ClaimCases *covered)
{
    Estimate spread = {1, 1, 1};

    for (int top = 0; top < covered->count; top++) {
        for (int bottom = 0; bottom < covered->count; bottom++) {
            if (top != bottom)
                spread = greatest(spread, cost_ratio(covered, covered->points[top].result,
                                                     covered->points[bottom].result));
        }
    }
    return spread;
}

/* The most that the cost outgrows x from one case to the next. */
static Estimate steepest_step(const ClaimCases *covered)
{
    Estimate steepest = {NAN, NAN, NAN};

    for (const Point *point = covered->points + 1; point < covered->points + covered->count;
         point++) {
        if (point[-1].x > 0)
            steepest = greatest(steepest,
                                estimate_scale(cost_ratio(covered, point->result, point[-1].result),
                                               point[-1].x / point->x));
    }
    return steepest;
}

/* For each round, the geometric mean of the cases. None unless they all took the same rounds. */
static Readings round_means(Arena *arena, const ClaimCases *covered)
{
    const Quantity value = covered->claim->value;
    const CaseResult *first = covered->points[0].result;
    const int count = quantity_readings(arena, first, value, covered->clock).count;
    Reading *means = arena_alloc(arena, count, sizeof *means);

    for (int round = 0; round < count; round++)
        means[round] = (Reading){.ms = 1};

    FOR_EACH (const Point, point, covered->points, covered->count) {
        const Readings own = quantity_readings(arena, point->result, value, covered->clock);
        if (quantity_is_net(value) || !shared_rounds(first, point->result) || own.count != count)
            return (Readings){0};

        for (int round = 0; round < count; round++) {
            means[round].ms *= pow(own.items[round].ms, 1.0 / covered->count);
        }
    }
    return (Readings){means, count};
}

/* A line's shape does not depend on the unit, so costs are taken relative to something that met the
 * same drift: their round's mean, or failing that the dearest case. */
static Linearity linearity(Arena *arena, const ClaimCases *covered)
{
    const Quantity value = covered->claim->value;
    const Readings means = round_means(arena, covered);
    const CaseResult *last = covered->points[covered->count - 1].result;
    double *x = arena_alloc(arena, covered->count, sizeof *x);
    Estimate *costs = arena_alloc(arena, covered->count, sizeof *costs);

    for (int i = 0; i < covered->count; i++) {
        const CaseResult *result = covered->points[i].result;

        x[i] = covered->points[i].x;
        costs[i] = means.count == 0
                       ? cost_ratio(covered, result, last)
                       : estimate_scale(
                             readings_ratio(quantity_readings(arena, result, value, covered->clock),
                                            means, ALPHA),
                             quantity_factor(result, value));
    }
    return linearity_of(x, costs, covered->count);
}

static ClaimJudgement judge_shape(Arena *arena, const ClaimCases *covered)
{
    const Claim *claim = covered->claim;
    ClaimJudgement judgement = {.verdict = CLAIM_INCONCLUSIVE};
    double rise = INFINITY;

    if (covered->count < (claim->kind == CLAIM_LINEAR ? 3 : 2) ||
        covered->count < cJSON_GetArraySize(claim->among) || covered->count > MAX_SHAPE_CASES)
        return undecided("not all of its cases were measured");

    if (claim->kind == CLAIM_LINEAR) {
        const Linearity line = linearity(arena, covered);
        judgement.measured = line.departure;
        rise = line.rise;
    } else {
        judgement.measured =
            claim->kind == CLAIM_FLAT ? spread_of(covered) : steepest_step(covered);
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

/* A small effect has to be matched more closely than a large one: between half and twice its
 * logarithm, as well as within the margin. */
static Magnitude magnitude_of(Estimate measured, double published)
{
    if (isnan(published))
        return MAGNITUDE_NONE;

    const double magnitude_margin = 1.5;
    const double root = sqrt(published);
    const double square = published * published;
    const double least = fmax(published / magnitude_margin, fmin(root, square));
    const double most = fmin(published * magnitude_margin, fmax(root, square));

    if (measured.low >= least && measured.high <= most)
        return MAGNITUDE_AS_PUBLISHED;
    if (measured.high < least)
        return MAGNITUDE_SMALLER;
    return measured.low > most ? MAGNITUDE_LARGER : MAGNITUDE_UNCLEAR;
}

/* Why the cases' figures cannot show what the claim is about, or NULL. */
static const char *objection_to(const ClaimCases *covered)
{
    FOR_EACH (const Point, point, covered->points, covered->count) {
        if (point->result->blank)
            return "a case of it lacks values, and draws one flat colour";
        if (quantity_is_at_floor(covered->part->run, point->result, covered->claim->value))
            return "a case of it is at the floor";
    }
    return NULL;
}

static ClaimJudgement judge(Arena *arena, const ClaimCases *covered)
{
    static const char too_small[] = "a cost in it cannot be told from zero";
    const Claim *claim = covered->claim;

    if (covered->part->run->environment.chip && quantity_needs_drawing(claim->value))
        return undecided("nothing is drawn on a chip");

    FOR_EACH (const Point, point, covered->points, covered->count) {
        const Estimate cost = cost_of(covered, point->result);
        if (isnan(cost.value))
            return undecided("a case of it has no such figure");
        if (!(cost.value > 0))
            return undecided(too_small);
        if (quantity_is_net(claim->value) &&
            isnan(cost_ratio(covered, point->result, point->result).value))
            return undecided(too_small);
    }

    ClaimJudgement judgement =
        claim->kind == CLAIM_RATIO ? judge_ratio(arena, covered) : judge_shape(arena, covered);
    if (objection_to(covered)) {
        judgement.verdict = CLAIM_INCONCLUSIVE;
        judgement.note = objection_to(covered);
    }
    return judgement;
}

/* Returns a case of the claim that is not ok, or NULL. */
static const CaseResult *gather(ClaimCases *covered)
{
    const Claim *claim = covered->claim;

    for (int i = 0; i < covered->part->case_count; i++) {
        const CaseResult *result = covered->part->cases[i];
        if (!claim_covers(claim, result->identity.params))
            continue;
        if (result->status != STATUS_OK)
            return result;

        const cJSON *x = claim->over ? json_get(result->identity.params, claim->over) : NULL;
        covered->points[covered->count++] = (Point){result, x ? x->valuedouble : 0};
        covered->clock = clock_in_common(covered->clock, result);
    }

    qsort(covered->points, covered->count, sizeof *covered->points, by_x);
    return NULL;
}

ClaimJudgement claim_judge(Arena *arena, const Outline *outline, const Claim *claim,
                           const Part *part)
{
    ClaimCases covered = {outline, claim, part, arena_alloc(arena, part->case_count, sizeof(Point)),
                          .clock = CLOCK_GPU};
    const CaseResult *failed = gather(&covered);
    ClaimJudgement judgement =
        failed ? undecided(arena_printf(arena, "a case of it is %s", status_names[failed->status]))
               : judge(arena, &covered);

    for (int i = 0; quantity_is_measured(claim->value) && i < covered.count; i++) {
        const int processes = covered.points[i].result->processes;
        judgement.processes =
            i == 0 || processes < judgement.processes ? processes : judgement.processes;
    }

    /* One value of a time says nothing of its spread. */
    if (claim->value.kind == QUANTITY_METRIC && judgement.processes == 1 && !judgement.note) {
        judgement.verdict = CLAIM_INCONCLUSIVE;
        judgement.note = "it takes more than one process";
    }

    judgement.magnitude = magnitude_of(
        judgement.note ? undecided(NULL).measured : judgement.measured, claim->published);
    return judgement;
}
