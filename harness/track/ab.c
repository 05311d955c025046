#include "harness/track/ab.h"

#include "harness/io/terminal.h"
#include "harness/measure/interrupt.h"
#include "harness/measure/schedule.h"
#include "harness/measure/warnings.h"
#include "harness/results/clocks.h"

/* A case that is still open after these gets as many again. */
enum {
    FIRST_PROCESSES = 6,
    QUICK_PROCESSES = 5
};

typedef struct Ab {
    const AbJob *job;
    Comparison *comparison;
    Scheduler scheduler;
    Conditions conditions;
    double alpha; /* of a look at one case */
} Ab;

static Estimate ratio_of(const Ab *ab, const Group *group)
{
    return measurements_ratio(&group->items[1], &group->items[0], ab->alpha);
}

static bool is_open(void *context, const Group *group)
{
    const Ab *ab = context;
    const Estimate ratio = ratio_of(ab, group);

    return change_of(ratio, ab->comparison->threshold) == CHANGE_INCONCLUSIVE &&
           ratio.high > ratio.value * (1 + ab->job->budget->precision);
}

static ComparedCase outcome_of(const Ab *ab, const Group *group)
{
    const CaseResult *a = &group->items[0].result;
    const CaseResult *b = &group->items[1].result;
    const CaseResult *worse = b->status > a->status ? b : a;
    const char *id = group->items->planned->id;

    if (worse->status != STATUS_OK)
        return uncompared(id, worse->status,
                          arena_printf(ab->comparison->arena, "%s on side %c: %s",
                                       status_names[worse->status], worse == a ? 'A' : 'B',
                                       worse->message));

    const Clock clock = clock_in_common(a->clock, b);
    return (ComparedCase){id,
                          ratio_of(ab, group),
                          {a->median_ms[clock], b->median_ms[clock]},
                          clock,
                          .at_floor = a->at_floor && b->at_floor,
                          .processes = group->processes_done};
}

static void add_warnings(const Ab *ab, const Group *group, ComparedCase *outcome)
{
    Arena *arena = ab->comparison->arena;

    for (int side = 0; side < 2; side++) {
        const Names warnings = group->items[side].result.warnings;
        for (int i = 0; i < warnings.count; i++)
            names_append(arena, &outcome->warnings,
                         arena_printf(arena, "side %c: %s", 'A' + side, warnings.items[i]));
    }
}

static void receive(void *context, const Group *group)
{
    Ab *ab = context;
    Comparison *comparison = ab->comparison;
    ComparedCase outcome = outcome_of(ab, group);
    const Estimate ratio = outcome.ratio;

    add_warnings(ab, group, &outcome);
    if (!outcome.note && ab->job->compares_pictures)
        outcome.pictures = pictures_compare(group->items[0].image_path, group->items[1].image_path,
                                            &group->items->planned->scenario->same_picture,
                                            ab->scheduler.problems);
    if (!outcome.note) {
        /* The comparison says for itself what is at the floor, and a time's noise is no matter. */
        CaseResult side = group->items->result;
        side.at_floor = false;
        side.frame_ms = ratio;
        conditions_add(&ab->conditions, &side);
    }

    comparison_add(comparison, outcome);
    progress_case(&ab->scheduler.progress, outcome.id,
                  outcome.note
                      ? outcome.note
                      : arena_printf(comparison->arena,
                                     "%s  %.3f (%.3f to %.3f), from %d pairs of workers",
                                     change_names[comparison_verdict(comparison, &outcome)],
                                     ratio.value, ratio.low, ratio.high, outcome.processes));
}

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

static void measure_pair(Ab *ab, int index)
{
    const AbJob *job = ab->job;
    const Budget *budget = job->budget;
    const bool one_look = budget->quick || budget->processes;
    Arena scratch = {0};
    Measurement pair[2];
    const char *folder =
        job->compares_pictures || must_draw_alike(job, index) ? folder_temporary(&scratch) : NULL;

    for (int side = 0; side < 2; side++) {
        pair[side] =
            measurement_create(&scratch, &job->sides[0].plan->cases[index],
                               &job->sides[side].setups[index], job->sides[side].device, budget);
        pair[side].image_path =
            folder ? path_join(&scratch, folder, side ? "b.png" : "a.png") : NULL;
        pair[side].folder = job->sides[side].plan->cases[index].scenario->folder;
        pair[side].problems = ab->scheduler.problems;
    }

    /* Each side has half of the time, and the first of two looks half of that. */
    Group group = {pair, 2, budget->seconds / (one_look ? 2 : 4),
                   budget->processes ? budget->processes
                   : budget->quick   ? QUICK_PROCESSES
                                     : FIRST_PROCESSES,
                   .all_or_none = true};
    ab->alpha = (one_look ? ALPHA : ALPHA_OF_A_LOOK) / ab->scheduler.progress.total;
    ab->scheduler.pictures = (Pictures){.arena = &scratch};
    scheduler_measure(
        &ab->scheduler, &group, 1,
        &(Client){ab, .is_open = one_look ? NULL : is_open, .receive = receive, .reserve = 1});
    arena_free(&scratch);
}

/* Where both sides replace a swept value, several cases come to the same pair. It is measured once,
 * under the id of the case that side A is, if there is one. */
static int *distinct_pairs(Arena *arena, const Plan *plan, const AbSide *sides, int *count)
{
    int *chosen = arena_alloc(arena, plan->case_count, sizeof *chosen);
    Map seen = {.arena = arena};

    for (int i = 0; i < plan->case_count; i++) {
        const Case *planned = &plan->cases[i];
        const char *key = arena_printf(arena, "%s %s %s", planned->scenario->outline.name,
                                       json_compact(arena, sides[0].setups[i].params),
                                       json_compact(arena, sides[1].setups[i].params));
        const int place = map_claim(&seen, key, *count);

        if (place == *count ||
            cJSON_Compare(planned->setup.params, sides[0].setups[i].params, true))
            chosen[place] = i;
        *count += place == *count;
    }
    return chosen;
}

void ab_measure(const AbJob *job, Comparison *comparison, Problems *problems)
{
    Arena *arena = comparison->arena;
    const Device *device = job->sides[0].device;
    int count = 0;
    const int *chosen = distinct_pairs(arena, job->sides[0].plan, job->sides, &count);
    const Progress progress = progress_start(count, 0, 2 * FIRST_PROCESSES * count, 0.4);
    Ab ab = {job, comparison, scheduler_create(arena, device, progress, problems)};

    for (int i = 0; i < count && !interrupted() && problems->count == 0; i++)
        measure_pair(&ab, chosen[i]);

    conditions_warn(arena, &ab.conditions, &device->environment, &comparison->warnings);
    if (ab.scheduler.has_gpu_state)
        gpu_states_report(arena, ab.scheduler.gpu_states, &comparison->warnings);
    say_status("");
}
