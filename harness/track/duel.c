/* A bout is one pair of fresh workers taking turns. Each gives one ratio, and the interval comes
 * from how the bouts differ: so it covers the luck of a process, which no number of samples from
 * that process could show. */
#include "harness/track/duel.h"

#include "harness/io/terminal.h"
#include "harness/measure/contender.h"
#include "harness/measure/interrupt.h"
#include "harness/measure/pictures.h"
#include "harness/measure/progress.h"

#include <math.h>

enum {
    BOUTS = 12,
    EARLY_BOUTS = 6,
    QUICK_BOUTS = 5,
    FEWEST_ROUNDS = 2
};

/* The chance of a false verdict is shared among the cases, and between the two looks at each. */
static const double alpha = 0.05;
static const double early_share = 0.2;

static const double shortest_sample_ms = 10;

typedef struct Duel {
    const Case *subject;
    const DuelSide *sides;
    int index;
    const Budget *budget;
    Random random;

    /* For each bout, on the timer and on the wall clock. */
    double log_ratios[2][BOUTS];
    double ms[2][2][BOUTS];
    int bouts;
    Clock clock;
} Duel;

/* A sample's fixed costs weigh alike on both sides only if it has as many frames on each. */
static void equalize_samples(Contender *pair)
{
    int *first = &pair[0].result.samples.frames;
    int *second = &pair[1].result.samples.frames;
    const int most = *first > *second ? *first : *second;

    if (pair[0].period == pair[1].period && most <= 4 * (*first + *second - most))
        *first = *second = most;
}

static void record_bout(Duel *duel, const Contender *pair)
{
    const Samples *a = &pair[0].result.samples;
    const Samples *b = &pair[1].result.samples;

    if (pair[0].result.clock == CLOCK_WALL || pair[1].result.clock == CLOCK_WALL)
        duel->clock = CLOCK_WALL;

    for (Clock clock = duel->clock; clock <= CLOCK_WALL; clock++) {
        double logs[MAX_TURNS];
        for (int i = 0; i < a->count; i++)
            logs[i] = log(b->ms[clock][i] / a->ms[clock][i]);

        duel->log_ratios[clock][duel->bouts] = midmean_of(logs, a->count);
        for (int side = 0; side < 2; side++)
            duel->ms[clock][side][duel->bouts] = pair[side].result.median_ms[clock];
    }
    duel->bouts++;
}

static bool both_ready(const Contender *pair)
{
    return pair[0].phase == PHASE_READY && pair[1].phase == PHASE_READY && !interrupted();
}

static void fight(Duel *duel, Contender *pair)
{
    const Budget *budget = duel->budget;
    const double seconds = budget->quick ? 0 : budget->seconds / BOUTS;

    /* The sides take it in turns to start first, in case that matters. */
    for (int i = 0; i < 2; i++)
        contender_launch(&pair[(i + duel->bouts) % 2],
                         fmax(shortest_sample_ms, 1000 * seconds / MAX_TURNS));
    while (contenders_await_one(pair, 2))
        continue;

    Pictures pictures = {.arena = pair->arena};
    for (int side = 0; side < 2 && pair[side].image_path && both_ready(pair); side++)
        pictures_verify(&pictures, &pair[side]);

    if (both_ready(pair)) {
        equalize_samples(pair);
        contenders_wake_device(pair, 2, &duel->random);
    }

    for (int round = 0; both_ready(pair) && round < MAX_TURNS; round++) {
        if (round >= FEWEST_ROUNDS &&
            pair[0].result.timed_seconds + pair[1].result.timed_seconds >= seconds)
            break;
        contenders_take_turns(pair, 2, &duel->random);
    }

    if (both_ready(pair)) {
        contender_finish(&pair[0]);
        contender_finish(&pair[1]);
    }
}

/* Whether the scenario asks for one picture across everything that the sides' parameters differ in.
 */
static bool sides_draw_alike(const Duel *duel)
{
    const SamePicture *rule = &duel->subject->scenario->same_picture;
    const cJSON *a = duel->sides[0].setups[duel->index].params;
    const cJSON *b = duel->sides[1].setups[duel->index].params;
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

/* Returns false, with the reason in `outcome`, if a side has no time. */
static bool run_bout(Duel *duel, Arena *arena, ComparedCase *outcome)
{
    Arena scratch = {0};
    Contender pair[2];

    for (int side = 0; side < 2; side++)
        pair[side] =
            contender_create(&scratch, duel->subject, &duel->sides[side].setups[duel->index],
                             duel->sides[side].device, duel->budget->timeout_seconds);

    const char *folder =
        duel->bouts == 0 && sides_draw_alike(duel) ? folder_temporary(&scratch) : NULL;
    for (int side = 0; folder && side < 2; side++)
        pair[side].image_path = path_join(&scratch, folder, side ? "b.png" : "a.png");
    fight(duel, pair);

    const int worse = pair[1].result.status > pair[0].result.status;
    const CaseResult *result = &pair[worse].result;
    const bool fought = result->status == STATUS_OK && !interrupted();

    if (fought)
        record_bout(duel, pair);
    else
        *outcome = uncompared(duel->subject->id, result->status,
                              arena_printf(arena, "%s on side %c: %s", status_names[result->status],
                                           'A' + worse, result->message ? result->message : ""));

    process_stop(&pair[0].process);
    process_stop(&pair[1].process);
    arena_free(&scratch);
    return fought;
}

static ComparedCase outcome_of(const Duel *duel, double duel_alpha)
{
    return (ComparedCase){
        .id = duel->subject->id,
        .ratio = ratio_of_replicates(duel->log_ratios[duel->clock], duel->bouts, duel_alpha),
        .ms = {median_of(duel->ms[duel->clock][0], duel->bouts),
               median_of(duel->ms[duel->clock][1], duel->bouts)},
        .clock = duel->clock,
    };
}

static ComparedCase run_duel(Duel *duel, const Comparison *comparison, Progress *progress)
{
    const bool quick = duel->budget->quick;
    const double case_alpha = alpha / progress->total;
    ComparedCase outcome;

    while (duel->bouts < (quick ? QUICK_BOUTS : BOUTS)) {
        progress_show(progress, duel->subject->id);
        if (!run_bout(duel, comparison->arena, &outcome))
            return outcome;
        if (duel->bouts != EARLY_BOUTS)
            continue;

        outcome = outcome_of(duel, case_alpha * early_share);
        if (change_of(outcome.ratio, comparison->threshold) != CHANGE_INCONCLUSIVE ||
            outcome.ratio.high <= outcome.ratio.value * (1 + duel->budget->precision))
            return outcome;
    }
    return outcome_of(duel, case_alpha * (quick ? 1 : 1 - early_share));
}

/* Where both sides replace a swept value, several cases come to the same duel. It is fought once,
 * under the id of the case that side A is, if there is one. */
static int *distinct_duels(Arena *arena, const Plan *plan, const DuelSide *sides, int *count)
{
    int *chosen = arena_alloc(arena, plan->case_count, sizeof *chosen);
    Map seen = {.arena = arena};

    for (int i = 0; i < plan->case_count; i++) {
        const Case *subject = &plan->cases[i];
        const char *key = arena_printf(arena, "%s %s %s", subject->scenario->outline.name,
                                       json_compact(arena, sides[0].setups[i].params),
                                       json_compact(arena, sides[1].setups[i].params));
        const int place = map_claim(&seen, key, *count);

        if (place == *count ||
            cJSON_Compare(subject->setup.params, sides[0].setups[i].params, true))
            chosen[place] = i;
        *count += place == *count;
    }
    return chosen;
}

void duels_run(const Plan *plan, const DuelSide *sides, const Budget *budget,
               Comparison *comparison)
{
    int count = 0;
    const int *chosen = distinct_duels(comparison->arena, plan, sides, &count);
    Progress progress = progress_start(count, 0, budget->quick ? 2 : 3 + budget->seconds);

    for (int turn = 0; turn < count; turn++) {
        const int i = chosen[turn];
        Duel duel = {&plan->cases[i], sides, i, budget, {(uint64_t)i}, .clock = CLOCK_GPU};
        const ComparedCase outcome = run_duel(&duel, comparison, &progress);
        const Estimate ratio = outcome.ratio;

        if (interrupted())
            break;

        comparison_add(comparison, outcome);
        progress_case(&progress, outcome.id,
                      outcome.note
                          ? outcome.note
                          : arena_printf(comparison->arena,
                                         "%s  %.3f (%.3f to %.3f), from %d pairs of workers",
                                         change_names[change_of(ratio, comparison->threshold)],
                                         ratio.value, ratio.low, ratio.high, duel.bouts));
    }
    say_status("");
}
