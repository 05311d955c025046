#include "harness/track/compare.h"

#include "harness/results/machine.h"
#include "harness/stats/distribution.h"
#include "harness/stats/steps.h"

#include <math.h>

enum {
    FEWEST_IN_HISTORY = 8
};

/* One case's times on one side, as logarithms. */
typedef struct Side {
    double mean;
    double squares;           /* about the mean */
    double sampling_variance; /* of the mean, from the intervals within the runs */
    int count;
} Side;

typedef struct Pair {
    const CaseResult *base;
    Side sides[2];
    Clock clock;
} Pair;

/* The same case in another run, if it is ok there and did the same work. */
static const CaseResult *counterpart(const Run *run, const CaseResult *model)
{
    const CaseResult *result = run_find(run, model->identity.id);
    return result && result->status == STATUS_OK &&
                   !identity_difference(&result->identity, &model->identity)
               ? result
               : NULL;
}

static Side gather_side(Runs runs, const CaseResult *model, Clock clock)
{
    Side side = {0};

    for (int i = 0; i < runs.count; i++) {
        const CaseResult *result = counterpart(runs.items[i], model);
        if (!result)
            continue;

        const Estimate ms = result->clock == clock ? result->frame_ms : case_wall_ms(result);
        const double distance = log(ms.value) - side.mean;

        side.count++;
        side.mean += distance / side.count;
        side.squares += distance * (log(ms.value) - side.mean);
        side.sampling_variance += pow(estimate_deviation(ms), 2);
    }

    side.sampling_variance /= side.count * side.count;
    return side;
}

static Pair gather_pair(const CompareSpec *spec, const CaseResult *base)
{
    Pair pair = {.base = base, .clock = CLOCK_GPU};

    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < spec->sides[side].count; i++) {
            const CaseResult *result = counterpart(spec->sides[side].items[i], base);
            pair.clock = result && result->clock == CLOCK_WALL ? CLOCK_WALL : pair.clock;
        }
    }

    for (int side = 0; side < 2; side++)
        pair.sides[side] = gather_side(spec->sides[side], base, pair.clock);
    return pair;
}

static Drift drift_between_repeats(const Pair *pair)
{
    const int degrees = pair->sides[0].count + pair->sides[1].count - 2;
    return (Drift){degrees ? sqrt((pair->sides[0].squares + pair->sides[1].squares) / degrees) : 0,
                   degrees};
}

typedef enum DriftSource {
    DRIFT_GIVEN,
    DRIFT_HISTORY,
    DRIFT_REPEATS,
    DRIFT_DEFAULT,
    DRIFT_SOURCES,
} DriftSource;

/* `typical` is the drift between repeats over all cases: one case's may be small by luck. */
static Drift drift_of(Arena *arena, const CompareSpec *spec, const Pair *pair, double typical,
                      int *uses)
{
    const char *device = device_name(arena, &spec->sides[0].items[0]->environment);
    const Timeline *timeline =
        spec->history ? history_find(spec->history, device, &pair->base->identity, pair->clock)
                      : NULL;
    const Drift repeats = drift_between_repeats(pair);

    if (!isnan(spec->drift)) {
        uses[DRIFT_GIVEN]++;
        return (Drift){spec->drift, 0};
    }
    if (timeline && timeline->count >= FEWEST_IN_HISTORY) {
        uses[DRIFT_HISTORY]++;
        const Noise noise = steps_noise(timeline->values, timeline->count);
        return (Drift){noise.deviation, noise.degrees};
    }

    uses[repeats.degrees ? DRIFT_REPEATS : DRIFT_DEFAULT]++;
    return repeats.degrees ? (Drift){fmax(repeats.deviation, typical), repeats.degrees}
                           : (Drift){DEFAULT_DRIFT, 0};
}

static void note_drift(Comparison *comparison, const CompareSpec *spec, const int *uses,
                       double typical)
{
    Arena *arena = comparison->arena;
    const char *const sources[DRIFT_SOURCES] = {
        [DRIFT_GIVEN] = arena_printf(arena, "%g%%, as given", 100 * spec->drift),
        [DRIFT_HISTORY] = "taken from the history",
        [DRIFT_REPEATS] =
            arena_printf(arena, "taken from the repeated runs, typically %.1f%%", 100 * typical),
        [DRIFT_DEFAULT] = arena_printf(arena,
                                       "assumed to be %g%%, so only large changes show; give "
                                       "--base, --new or --history, or use `ab`",
                                       100 * DEFAULT_DRIFT),
    };

    for (int source = 0; source < DRIFT_SOURCES; source++) {
        if (uses[source] > 0)
            names_append(arena, &comparison->notes,
                         arena_printf(arena, "For %d cases, the drift between runs is %s.",
                                      uses[source], sources[source]));
    }
}

static void judge_pairs(Comparison *comparison, const CompareSpec *spec, const Pair *pairs,
                        int count)
{
    const double alpha = 0.05 / fmax(1, count);
    int uses[DRIFT_SOURCES] = {0};
    double squares = 0;
    int estimates = 0;

    for (int i = 0; i < count; i++) {
        squares += pow(drift_between_repeats(&pairs[i]).deviation, 2);
        estimates += drift_between_repeats(&pairs[i]).degrees > 0;
    }
    const double typical = estimates ? sqrt(squares / estimates) : 0;

    FOR_EACH (const Pair, pair, pairs, count) {
        const Side *sides = pair->sides;
        const double between =
            drift_margin(drift_of(comparison->arena, spec, pair, typical, uses), alpha) *
            sqrt(1.0 / sides[0].count + 1.0 / sides[1].count);
        const double within =
            normal_critical(alpha) * sqrt(sides[0].sampling_variance + sides[1].sampling_variance);
        const double ratio = exp(sides[1].mean - sides[0].mean);
        const double factor = exp(hypot(between, within));

        comparison_add(comparison, (ComparedCase){pair->base->identity.id,
                                                  {ratio, ratio / factor, ratio * factor},
                                                  {exp(sides[0].mean), exp(sides[1].mean)},
                                                  pair->clock,
                                                  STATUS_OK,
                                                  NULL});
    }
    note_drift(comparison, spec, uses, typical);
}

/* The case in the first of the runs in which it is ok, or else in the first run. */
static const CaseResult *best_of(Runs runs, const char *id)
{
    for (int i = 0; i < runs.count; i++) {
        const CaseResult *result = run_find(runs.items[i], id);
        if (result && result->status == STATUS_OK)
            return result;
    }
    return run_find(runs.items[0], id);
}

/* A failure in any of the new runs counts. */
static const CaseResult *worst_of(Runs runs, const CaseResult *first)
{
    for (int i = 0; i < runs.count; i++) {
        const CaseResult *result = run_find(runs.items[i], first->identity.id);
        if (result && status_is_failure(result->status))
            return result;
    }
    return first;
}

/* Lists a case that cannot be compared, and returns whether this one can. */
static bool sort_case(Comparison *comparison, const CaseResult *base, const CaseResult *fresh)
{
    Arena *arena = comparison->arena;
    const char *id = fresh->identity.id;

    if (!base)
        names_append(arena, &comparison->added, id);

    if (status_is_failure(fresh->status) && (!base || !status_is_failure(base->status))) {
        names_append(arena, &comparison->newly_failing, id);
        comparison_add(comparison,
                       uncompared(id, fresh->status,
                                  arena_printf(arena, "newly failing, %s: %s",
                                               status_names[fresh->status], fresh->message)));
    } else if (!base) {
        return false;
    } else if (base->status != STATUS_OK || fresh->status != STATUS_OK) {
        comparison_add(comparison,
                       uncompared(id, fresh->status,
                                  arena_printf(arena, "was %s, is %s", status_names[base->status],
                                               status_names[fresh->status])));
    } else if (identity_difference(&base->identity, &fresh->identity)) {
        comparison_add(
            comparison,
            uncompared(id, STATUS_OK,
                       arena_printf(arena, "not the same work: its %s differs",
                                    identity_difference(&base->identity, &fresh->identity))));
    } else if (base->clock != fresh->clock &&
               isnan((base->clock == CLOCK_GPU ? base : fresh)->median_ms[CLOCK_WALL])) {
        comparison_add(comparison, uncompared(id, STATUS_OK, "its clocks differ"));
    } else {
        return true;
    }
    return false;
}

Comparison runs_compare(Arena *arena, const CompareSpec *spec)
{
    const Run *base = spec->sides[0].items[0];
    const Run *fresh = spec->sides[1].items[0];
    Comparison comparison = {arena,
                             "sm4bench compare",
                             {"Base", "New"},
                             {&base->environment, &fresh->environment},
                             spec->threshold};
    Pair *pairs = arena_alloc(arena, fresh->case_count, sizeof *pairs);
    int pair_count = 0;
    int reclocked = 0;

    comparison_note_devices(&comparison);
    for (int i = 0; i < fresh->case_count; i++) {
        const CaseResult *before = best_of(spec->sides[0], fresh->cases[i].identity.id);

        if (sort_case(&comparison, before, worst_of(spec->sides[1], &fresh->cases[i]))) {
            pairs[pair_count++] = gather_pair(spec, before);
            reclocked += before->clock != fresh->cases[i].clock;
        }
    }

    for (int i = 0; i < base->case_count; i++) {
        if (!run_find(fresh, base->cases[i].identity.id))
            names_append(arena, &comparison.removed, base->cases[i].identity.id);
    }

    if (reclocked > 0)
        names_append(
            arena, &comparison.notes,
            arena_printf(arena,
                         "For %d cases the clocks differ, so the wall clock is used on both sides.",
                         reclocked));
    judge_pairs(&comparison, spec, pairs, pair_count);
    return comparison;
}
