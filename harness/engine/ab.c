#include "harness/engine/ab.h"

#include "harness/engine/measure/pairs.h"
#include "harness/engine/measure/warnings.h"
#include "harness/results/clocks.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

typedef struct Ab {
    const AbJob *job;
    AbCases cases;
    Comparison *comparison;
    Scheduler scheduler;
    Pairs pairs;
    const char *folder;     /* for the two pictures of the case whose first pair is under way */
    PictureMatch *pictures; /* for each case */
    Conditions conditions;
} Ab;

/* Whether the scenario asks for one picture across all that the sides' parameters differ in. */
static bool must_draw_alike(const AbJob *job, int index)
{
    const SamePicture *rule = &job->sides[0].plan->cases[index].scenario->same_picture;
    const cJSON *a = job->sides[0].setups[index].params;
    const cJSON *b = job->sides[1].setups[index].params;
    bool differ = false;

    for (const cJSON *value = a->child; value; value = value->next) {
        if (cJSON_Compare(value, json_get(b, value->string), true))
            continue;
        if (!names_contain(rule->across, value->string))
            return false;
        differ = true;
    }
    return rule->wanted && differ;
}

/* A built-in workload checks its own picture. A user's is only known to be what it is. */
static bool compares_pictures(const AbJob *job, int index)
{
    return !job->sides->device->environment.chip &&
           (job->compares_pictures || case_runs_program(&job->sides->plan->cases[index]));
}

static bool needs_pictures(const AbJob *job, int index)
{
    return compares_pictures(job, index) ||
           (!job->sides->device->environment.chip && must_draw_alike(job, index));
}

static void ask_for_pictures(void *context, PairedSides *item)
{
    Ab *ab = context;
    Arena *arena = ab->comparison->arena;

    ab->scheduler.progress.done++;
    ab->scheduler.pictures = (Pictures){.arena = arena};
    if (!needs_pictures(ab->job, ab->cases.indexes[item - ab->pairs.items]))
        return;

    for (int side = 0; side < 2; side++) {
        item->sides[side].image_path = path_join(arena, ab->folder, side ? "b.png" : "a.png");
        unlink(item->sides[side].image_path);
    }
}

static void look_closer(void *context, PairedSides *item)
{
    Ab *ab = context;

    FOR_EACH (Measurement, side, item->sides, 2)
        measurement_add_shaders(side);
    if (compares_pictures(ab->job, ab->cases.indexes[item - ab->pairs.items]))
        ab->pictures[item - ab->pairs.items] =
            pictures_compare(item->sides[0].image_path, item->sides[1].image_path,
                             &item->sides->planned->scenario->same_picture, ab->scheduler.problems);
}

static bool prepare_folder(Ab *ab)
{
    bool needed = false;

    for (int i = 0; i < ab->cases.count; i++)
        needed |= needs_pictures(ab->job, ab->cases.indexes[i]);

    ab->folder = needed ? folder_temporary(ab->comparison->arena) : NULL;
    return !needed || ab->folder ||
           problem(ab->scheduler.problems, "TMPDIR",
                   "cannot make a folder there for the pictures that are to be compared: %s",
                   strerror(errno));
}

static CaseRule rule_of(const Ab *ab, int place)
{
    return ab->job->case_rules[ab->cases.indexes[place]];
}

static void add_sides(Ab *ab, int place)
{
    const int index = ab->cases.indexes[place];

    for (int side = 0; side < 2; side++) {
        const AbSide *own = &ab->job->sides[side];
        Measurement *measurement = &ab->pairs.items[place].sides[side];

        *measurement =
            measurement_create(ab->comparison->arena, &ab->job->sides[0].plan->cases[index],
                               &own->setups[index], own->device, ab->job->budget);
        measurement->folder = own->plan->cases[index].scenario->folder;
        measurement->problems = ab->scheduler.problems;
    }

    const CaseRule rule = rule_of(ab, place);
    ab->pairs.screening.cases[place] =
        (PairedCase){.usual = summary_one,
                     .threshold = comparison_threshold_for(ab->comparison, rule),
                     .failed = rule.muted_for != NULL};
}

static ComparedCase *add_failure(const Ab *ab, int place)
{
    Comparison *comparison = ab->comparison;
    const Measurement *sides = ab->pairs.items[place].sides;
    const int worse = sides[1].result.status > sides[0].result.status;
    const CaseResult *result = &sides[worse].result;
    const char *id = sides->planned->id;
    const bool has_failed = status_is_failure(result->status);
    const bool is_lost =
        comparison_has_lost(comparison, rule_of(ab, place), &sides[0].result, &sides[1].result);
    const char *why = arena_printf(comparison->arena, "%s on side %c: %s",
                                   status_names[result->status], 'A' + worse, result->message);

    if (is_lost || (has_failed && sides[0].result.status == STATUS_OK))
        names_append(comparison->arena, &comparison->newly_failing, id);
    return comparison_leave_out(comparison,
                                not_judged(id,
                                           has_failed ? REASON_FAILED
                                           : is_lost  ? REASON_LOST
                                                      : REASON_UNSUPPORTED,
                                           why),
                                result->status);
}

static ComparedCase *add_measured(Ab *ab, int place)
{
    const PairedCase *paired = &ab->pairs.screening.cases[place];
    const CaseResult *a = &ab->pairs.items[place].sides[0].result;
    const CaseResult *b = &ab->pairs.items[place].sides[1].result;
    const Clock clock = clock_in_common(a->clock, b);
    const ComparedCase compared = {
        .judgement = paired->judgement,
        .evidence = paired_evidence(paired),
        .ms = {a->median_ms[clock], b->median_ms[clock]},
        .clock = clock,
        .own_threshold = rule_of(ab, place).threshold,
        .processes = paired_is_confirmed(paired) ? paired->fresh : paired->count,
        .sampling = a->samples.sampling,
        .pictures = ab->pictures[place],
    };

    conditions_add(&ab->conditions, a,
                   compared_was_only_screened(&compared) ? (Estimate){1, 1, 1}
                                                         : paired->judgement.ratio);
    return comparison_add(ab->comparison, compared, a, b);
}

static void add_warnings(const Ab *ab, const Group *group, ComparedCase *outcome)
{
    Arena *arena = ab->comparison->arena;

    for (int side = 0; side < 2; side++) {
        const Names warnings = group->items[side].result.warnings;

        for (int i = 0; i < warnings.count; i++) {
            const char *warning = warnings.items[i];

            if (!names_contain(group->items[!side].result.warnings, warning))
                names_printf(arena, &outcome->warnings, "side %c: %s", 'A' + side, warning);
            else if (side == 0)
                names_printf(arena, &outcome->warnings, "both sides: %s", warning);
        }
    }
}

static ComparedCase *add_outcome(Ab *ab, int place)
{
    const PairedCase *paired = &ab->pairs.screening.cases[place];
    const char *id = ab->pairs.items[place].sides->planned->id;
    const char *muted_for = rule_of(ab, place).muted_for;

    if (muted_for)
        return comparison_leave_out(
            ab->comparison,
            not_judged(id, REASON_MUTED,
                       arena_printf(ab->comparison->arena, "muted: %s", muted_for)),
            STATUS_OK);
    if (paired->failed)
        return add_failure(ab, place);
    if (paired->count > 0)
        return add_measured(ab, place);
    return comparison_leave_out(ab->comparison,
                                not_judged(id, REASON_NOT_MEASURED,
                                           ab->pairs.screening.stopped
                                               ? "the comparison was cut short before it"
                                               : "the budget ended before it was measured"),
                                STATUS_TIMEOUT);
}

/* A pair goes under the id of the case that side A is, if there is one. */
AbCases ab_cases(Arena *arena, const AbSide *sides)
{
    const Plan *plan = sides[0].plan;
    AbCases cases = {arena_alloc(arena, plan->case_count, sizeof(int))};
    Map seen = {.arena = arena};

    for (int i = 0; i < plan->case_count; i++) {
        const Case *planned = &plan->cases[i];
        const char *key = arena_printf(arena, "%s %s %s", planned->scenario->outline.name,
                                       json_compact(arena, sides[0].setups[i].params),
                                       json_compact(arena, sides[1].setups[i].params));
        const int place = map_claim(&seen, key, cases.count);

        if (place == cases.count ||
            cJSON_Compare(planned->setup.params, sides[0].setups[i].params, true))
            cases.indexes[place] = i;
        cases.count += place == cases.count;
    }
    return cases;
}

void ab_measure(const AbJob *job, AbCases cases, Comparison *comparison, Problems *problems)
{
    Arena *arena = comparison->arena;
    const Device *device = job->sides[0].device;
    const Progress progress = progress_start(cases.count, 0, 2 * (int)job->rules.budget, 0.2);
    Ab ab = {job,
             cases,
             comparison,
             scheduler_create(arena, device, progress, problems),
             .conditions.remedy = REMEDY_NONE, /* the comparison says what is at the floor */
             .pictures = arena_alloc(arena, cases.count, sizeof(PictureMatch))};

    ab.pairs = (Pairs){
        &ab.scheduler,
        {arena, arena_alloc(arena, cases.count, sizeof(PairedCase)), cases.count, job->rules,
         .spent = job->counts_pairs ? 0 : job->spent_seconds},
        arena_alloc(arena, cases.count, sizeof(PairedSides)),
        job->pair_seconds,
        job->counts_pairs,
        ask_for_pictures,
        look_closer,
        &ab,
    };
    if (!prepare_folder(&ab))
        return;

    for (int i = 0; i < cases.count; i++)
        add_sides(&ab, i);
    comparison->sensitivity = pairs_measure(&ab.pairs);
    for (int i = 0; i < cases.count; i++)
        add_warnings(&ab, &ab.pairs.items[i].group, add_outcome(&ab, i));
    comparison_add_means(comparison);

    conditions_warn(arena, &ab.conditions, &device->environment, &comparison->warnings);
    gpu_watch_end(&ab.scheduler.gpu, ab.scheduler.core.core, &comparison->warnings);
}
