#include "harness/judge/comparison.h"

#include "harness/results/machine.h"

#include <math.h>

ComparedCase *comparison_leave_out(Comparison *comparison, Judgement judgement, Status status)
{
    ComparedCase *added = ARENA_PUSH(comparison->arena, comparison->cases, comparison->case_count);

    *added = (ComparedCase){.judgement = judgement, .status = status};
    return added;
}

ComparedCase *comparison_add(Comparison *comparison, ComparedCase compared, const CaseResult *first,
                             const CaseResult *second)
{
    Arena *arena = comparison->arena;
    ComparedCase *added = ARENA_PUSH(arena, comparison->cases, comparison->case_count);

    *added = compared;
    added->judgement.id = first->identity.id;
    added->scenario = first->scenario;
    added->counters = counters_difference(arena, &first->inspection, &second->inspection);
    added->changed_files = identity_changed_files(arena, &first->identity, &second->identity);

    const char *caveat = compute_caveat(arena, comparison->environments[0], first, second);
    if (caveat)
        names_append(arena, &added->warnings, caveat);
    shader_changes_add(&comparison->shaders, first->identity.id, first->inspection.shaders,
                       second->inspection.shaders);
    return added;
}

bool compared_has_ratio(const ComparedCase *compared)
{
    return !isnan(compared->judgement.ratio.value);
}

bool compared_was_only_screened(const ComparedCase *compared)
{
    return compared->evidence.screened.count > 0 && compared->evidence.fresh.count < 2;
}

double comparison_threshold_for(const Comparison *comparison, CaseRule rule)
{
    return rule.threshold > 0 ? rule.threshold : comparison->threshold;
}

int comparison_count(const Comparison *comparison, Verdict verdict)
{
    int count = 0;

    for (int i = 0; i < comparison->case_count; i++)
        count += comparison->cases[i].judgement.verdict == verdict;
    return count;
}

bool comparison_has_lost(const Comparison *comparison, CaseRule rule, const CaseResult *first,
                         const CaseResult *second)
{
    return first->status == STATUS_OK && second->status == STATUS_UNSUPPORTED &&
           !rule.may_be_unsupported && !identity_difference(&first->identity, &second->identity) &&
           text_equal(device_name(comparison->arena, comparison->environments[0]),
                      device_name(comparison->arena, comparison->environments[1]));
}

static bool counts_in_mean(const ComparedCase *compared)
{
    return compared_has_ratio(compared) && !(compared->own_threshold > 0);
}

/* The mean of one case is that case, so that the two never disagree. */
static void add_mean(Comparison *comparison, const char *scenario, int among)
{
    Arena scratch = {0};
    TimeEvidence *parts = arena_alloc(&scratch, comparison->case_count, sizeof *parts);
    ComparedMean mean = {.scenario = scenario};

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        if (counts_in_mean(compared) && (!scenario || text_equal(scenario, compared->scenario))) {
            parts[mean.case_count++] = compared->evidence;
            mean.judgement = compared->judgement;
        }
    }

    if (mean.case_count > 1)
        mean.judgement = judge_mean(parts, mean.case_count, comparison->threshold, among);
    mean.judgement.id =
        scenario ? arena_printf(comparison->arena, "%s/(overall)", scenario) : "(overall)";
    *ARENA_PUSH(comparison->arena, comparison->means, comparison->mean_count) = mean;
    arena_free(&scratch);
}

void comparison_add_means(Comparison *comparison)
{
    Names scenarios = {0};

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        if (counts_in_mean(compared))
            names_add(comparison->arena, &scenarios, compared->scenario);
    }

    if (scenarios.count > 0)
        add_mean(comparison, NULL, 1);
    for (int i = 0; i < scenarios.count; i++)
        add_mean(comparison, scenarios.items[i], scenarios.count);
}

Judgements comparison_judgements(const Comparison *comparison)
{
    Judgements judgements = {comparison->arena};

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count)
        judgements_add(&judgements, compared->judgement);

    /* A mean that only repeats a case, or the mean of all, is no finding of its own. */
    FOR_EACH (const ComparedMean, mean, comparison->means, comparison->mean_count) {
        if (mean->judgement.verdict == VERDICT_SLOWER && mean->case_count > 1 &&
            (!mean->scenario || comparison->mean_count > 2))
            judgements_add(&judgements, mean->judgement);
    }
    shader_changes_judge(&comparison->shaders, &judgements);
    return judgements;
}

void comparison_note_devices(Comparison *comparison)
{
    Arena *arena = comparison->arena;
    const Environment *const *sides = comparison->environments;

    for (int side = 0; side < 2; side++) {
        const char *software =
            sides[side]->software
                ? arena_printf(arena, ", a software renderer on %s", sides[side]->cpu)
                : "";
        names_printf(arena, &comparison->notes, "%s: %s%s, OpenGL %s%s",
                     comparison->side_names[side], sides[side]->renderer, software,
                     sides[side]->gl_version, sides[side]->steady ? ", with --steady" : "");
    }

    if (sides[0]->chip || sides[1]->chip)
        names_append(arena, &comparison->notes, device_caveat(arena, sides[!sides[0]->chip]));
    if (!text_equal(device_name(arena, sides[0]), device_name(arena, sides[1])))
        names_append(arena, &comparison->notes, "The devices differ.");
    else if (!text_equal(driver_name(arena, sides[0]), driver_name(arena, sides[1])))
        names_append(arena, &comparison->notes, "The driver has changed, on the same device.");
    if (!text_equal(driver_variables(arena, sides[0]), driver_variables(arena, sides[1])))
        names_printf(arena, &comparison->notes, "The driver variables differ: %s, against %s.",
                     driver_variables(arena, sides[0]), driver_variables(arena, sides[1]));
    if (cpus_differ(arena, sides[0]->cpu, sides[1]->cpu))
        names_printf(arena, &comparison->notes, "The CPUs differ: %s, and %s.", sides[0]->cpu,
                     sides[1]->cpu);
    if (sides[0]->host && sides[1]->host && !text_equal(sides[0]->host, sides[1]->host))
        names_printf(arena, &comparison->notes, "The hosts differ: %s, and %s.", sides[0]->host,
                     sides[1]->host);
}
