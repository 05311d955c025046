#include "harness/history/compare.h"

#include "harness/history/drift.h"
#include "harness/results/clocks.h"
#include "harness/results/machine.h"
#include "harness/stats/distribution.h"

#include <math.h>

/* The same case in another run, if it is ok there and did the same work. */
static const CaseResult *counterpart(const Run *run, const CaseResult *base)
{
    const CaseResult *result = run_find(run, base->identity.id);
    return result && result->status == STATUS_OK &&
                   !identity_difference(&result->identity, &base->identity)
               ? result
               : NULL;
}

/* The processes behind a case's interval, or the samples of its only one. */
static int values_behind(const CaseResult *result, const Pair *pair)
{
    const int processes = pair->reference ? result->reference.processes : result->processes;
    return processes > 1 ? processes : result->samples.count;
}

static Side gather_side(Arena *arena, Runs runs, const Pair *pair)
{
    Side side = {arena_alloc(arena, runs.count, sizeof(double))};
    Summary *parts = arena_alloc(arena, runs.count, sizeof *parts);
    double log_ms = 0;

    for (int i = 0; i < runs.count; i++) {
        const CaseResult *result = counterpart(runs.items[i], pair->base);
        if (!result)
            continue;

        const Estimate ms = case_time(result, pair->clock);
        const Estimate figure = pair->reference ? result->reference.ratio : ms;
        parts[side.count] = summary_from_interval(figure, values_behind(result, pair));
        side.logs[side.count++] = log(figure.value);
        log_ms += log(ms.value);
    }

    side.mean = summary_mean(parts, side.count);
    side.ms = exp(log_ms / side.count);
    return side;
}

/* The reference that all the runs had, or NULL. */
static const char *common_reference(Arena *arena, const CompareSpec *spec, Names *notes)
{
    const char *reference =
        reference_without_cache(arena, reference_name(arena, spec->sides[0].items[0]->reference));

    FOR_EACH (const Runs, runs, spec->sides, 2) {
        for (int i = 0; i < runs->count; i++) {
            if (!text_equal(reference,
                            reference_without_cache(
                                arena, reference_name(arena, runs->items[i]->reference)))) {
                names_append(
                    arena, notes,
                    "The runs do not have the same reference, so their own times are compared.");
                return NULL;
            }
        }
    }

    if (reference)
        names_printf(
            arena, notes,
            "Cases are judged by their ratio to the reference, unless their files differ: %s.",
            reference);
    return reference;
}

static Pair gather_pair(Arena *arena, const CompareSpec *spec, const CaseResult *base,
                        const char *reference)
{
    Pair pair = {.base = base, .clock = CLOCK_GPU, .reference = reference, .at_floor = true};

    FOR_EACH (const Runs, runs, spec->sides, 2) {
        for (int i = 0; i < runs->count; i++) {
            const CaseResult *result = counterpart(runs->items[i], base);
            if (!result)
                continue;

            pair.clock = clock_in_common(pair.clock, result);
            pair.at_floor &= result->at_floor;

            /* The reference draws an edited file too, and would cancel what the edit costs. */
            if (!result->reference.processes ||
                !text_equal(result->identity.digest, base->identity.digest))
                pair.reference = NULL;
        }
    }

    for (int side = 0; side < 2; side++)
        pair.sides[side] = gather_side(arena, spec->sides[side], &pair);
    return pair;
}

/* A slowdown is found if it and the drift together pass the threshold and the margin. */
static double sensitivity_of(Arena *arena, const TimeEvidence *cases, int count)
{
    double *limits = arena_alloc(arena, count, sizeof *limits);

    for (int i = 0; i < count; i++)
        limits[i] = log1p(cases[i].threshold) +
                    cases[i].fresh.error * student_critical(ALPHA / count, cases[i].fresh.degrees);

    for (int percent = 1; percent <= 1000 && count > 0; percent++) {
        double found = 0;

        for (int i = 0; i < count; i++)
            found += erfc((limits[i] - log1p(percent / 100.0)) / fmax(cases[i].fresh.error, 1e-9) /
                          M_SQRT2) /
                     2;
        if (found >= 0.9 * count)
            return percent / 100.0;
    }
    return 0;
}

static CaseRule rule_for(const Comparison *comparison, const CompareSpec *spec, const char *id)
{
    return history_rule(spec->history, device_name(comparison->arena, comparison->environments[0]),
                        id);
}

/* What might explain a ratio, other than a change. */
static void add_warnings(Comparison *comparison, ComparedCase *compared,
                         const CaseResult *const *sides)
{
    for (int side = 0; side < 2; side++) {
        if (sides[side]->disturbed.kept > 0)
            names_printf(comparison->arena, &compared->warnings,
                         "%s: the machine was busy with other work", comparison->side_names[side]);
    }
}

static void judge_pairs(Comparison *comparison, const CompareSpec *spec, const Pair *pairs,
                        int count)
{
    Arena *arena = comparison->arena;
    const Summary *changes = drift_changes(arena, spec, pairs, count, &comparison->notes);
    TimeEvidence *evidence = arena_alloc(arena, count, sizeof *evidence);
    Judgement *judgements = arena_alloc(arena, count, sizeof *judgements);

    for (int i = 0; i < count; i++)
        evidence[i] = (TimeEvidence){
            .threshold = comparison_threshold_for(
                comparison, rule_for(comparison, spec, pairs[i].base->identity.id)),
            .usual = summary_one,
            .fresh = changes[i],
            .screened = summary_none,
            .reading = changes[i].center,
            .at_floor = pairs[i].at_floor,
            .drifts = !pairs[i].reference,
        };
    judge_cases(evidence, count, judgements);

    for (int i = 0; i < count; i++) {
        const char *id = pairs[i].base->identity.id;
        const CaseResult *const sides[] = {pairs[i].base, run_find(spec->sides[1].items[0], id)};
        const ComparedCase compared = {
            .judgement = judgements[i],
            .evidence = evidence[i],
            .ms = {pairs[i].sides[0].ms, pairs[i].sides[1].ms},
            .clock = pairs[i].clock,
            .by_reference = pairs[i].reference != NULL,
            .own_threshold = rule_for(comparison, spec, id).threshold,
        };
        add_warnings(comparison, comparison_add(comparison, compared, sides[0], sides[1]), sides);
    }

    comparison_add_means(comparison);
    comparison->sensitivity = sensitivity_of(arena, evidence, count);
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
static const CaseResult *worst_of(Runs runs, const CaseResult *worst)
{
    for (int i = 0; i < runs.count; i++) {
        const CaseResult *result = run_find(runs.items[i], worst->identity.id);
        if (result && result->status > worst->status)
            worst = result;
    }
    return worst;
}

/* Why two results that are ok cannot be compared, or NULL. */
static const char *obstacle_between(Arena *arena, const CaseResult *base, const CaseResult *fresh)
{
    const char *difference = identity_difference(&base->identity, &fresh->identity);
    const CaseResult *finer = base->clock < fresh->clock ? base : fresh;

    if (difference)
        return arena_printf(arena, "not the same work: its %s differs", difference);
    return base->clock != fresh->clock &&
                   isnan(finer->median_ms[clock_in_common(base->clock, fresh)])
               ? "its clocks differ"
               : NULL;
}

/* Lists a case that cannot be compared, and returns whether this one can. */
static bool sort_case(Comparison *comparison, CaseRule rule, const CaseResult *base,
                      const CaseResult *fresh)
{
    Arena *arena = comparison->arena;
    const char *id = fresh->identity.id;
    const bool has_failed = status_is_failure(fresh->status);
    Judgement judgement;

    if (!base && !rule.muted_for)
        names_append(arena, &comparison->added, id);

    if (rule.muted_for) {
        comparison_leave_out(
            comparison,
            not_judged(id, REASON_MUTED, arena_printf(arena, "muted: %s", rule.muted_for)),
            STATUS_OK);
        return false;
    }

    if ((base && comparison_has_lost(comparison, rule, base, fresh)) ||
        (has_failed && (!base || !status_is_failure(base->status)))) {
        names_append(arena, &comparison->newly_failing, id);
        judgement = not_judged(id, has_failed ? REASON_FAILED : REASON_LOST,
                               arena_printf(arena, "newly failing, %s: %s",
                                            status_names[fresh->status], fresh->message));
    } else if (!base) {
        return false;
    } else if (base->status != STATUS_OK || fresh->status != STATUS_OK) {
        judgement = not_judged(id,
                               has_failed                   ? REASON_FAILED_BEFORE
                               : fresh->status == STATUS_OK ? REASON_TOO_FEW_RUNS
                                                            : REASON_UNSUPPORTED,
                               arena_printf(arena, "was %s, is %s", status_names[base->status],
                                            status_names[fresh->status]));
    } else if (obstacle_between(arena, base, fresh)) {
        const double ratio = fresh->frame_ms.value / base->frame_ms.value;
        const char *why = arena_printf(arena, "%s; it takes %.2f times as long",
                                       obstacle_between(arena, base, fresh), ratio);

        judgement = judge_excused(not_judged(id, REASON_RESTARTED, why), log(ratio),
                                  comparison_threshold_for(comparison, rule));
    } else {
        return true;
    }

    comparison_leave_out(comparison, judgement, fresh->status);
    return false;
}

static void add_warnings_of_runs(Comparison *comparison, const CompareSpec *spec)
{
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < spec->sides[side].count; i++) {
            const Run *run = spec->sides[side].items[i];

            for (int warning = 0; warning < run->warnings.count; warning++)
                names_printf(comparison->arena, &comparison->warnings, "%s: %s", run->folder,
                             run->warnings.items[warning]);
        }
    }
}

Comparison runs_compare(Arena *arena, const CompareSpec *spec, Problems *problems)
{
    const Run *base = spec->sides[0].items[0];
    const Run *fresh = spec->sides[1].items[0];
    Comparison comparison = {arena,
                             "sm4bench compare",
                             {"Base", "New"},
                             {&base->environment, &fresh->environment},
                             spec->threshold,
                             .shaders = {arena, spec->count_limit},
                             .floor_remedy = run_floor_remedy(fresh)};
    Pair *pairs = arena_alloc(arena, fresh->case_count, sizeof *pairs);
    FilterTally tally = filter_tally(arena, spec->filters);
    int pair_count = 0;
    int reclocked = 0;
    int resampled = 0;

    comparison_note_devices(&comparison);
    add_warnings_of_runs(&comparison, spec);
    const char *reference = common_reference(arena, spec, &comparison.notes);

    FOR_EACH (const CaseResult, result, fresh->cases, fresh->case_count) {
        const char *id = result->identity.id;
        const CaseResult *before = best_of(spec->sides[0], id);

        if (filter_tally_pass(&tally, id) && sort_case(&comparison, rule_for(&comparison, spec, id),
                                                       before, worst_of(spec->sides[1], result))) {
            pairs[pair_count++] = gather_pair(arena, spec, before, reference);
            reclocked += before->clock != result->clock;
            resampled += before->samples.sampling != result->samples.sampling;
        }
    }

    FOR_EACH (const CaseResult, result, base->cases, base->case_count) {
        if (filter_tally_pass(&tally, result->identity.id) && !run_find(fresh, result->identity.id))
            names_append(arena, &comparison.removed, result->identity.id);
    }
    filter_tally_verify(&tally, "matches no case of the runs", problems);

    if (reclocked > 0)
        names_printf(arena, &comparison.notes,
                     "For %s the clocks differ, so the %s clock is used on both sides.",
                     plural(arena, reclocked, "case"),
                     base->environment.chip || fresh->environment.chip ? "cpu" : "wall");
    if (resampled > 0 && !reference)
        names_printf(arena, &comparison.notes,
                     "For %s the runs were not sampled alike. Drawing at once makes a "
                     "time a few percent longer.",
                     plural(arena, resampled, "case"));
    judge_pairs(&comparison, spec, pairs, pair_count);
    return comparison;
}
