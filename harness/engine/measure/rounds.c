#include "harness/engine/measure/rounds.h"

#include "harness/engine/launch/interrupt.h"
#include "harness/engine/measure/core_shares.h"
#include "harness/engine/measure/sample_size.h"
#include "harness/engine/measure/sampling.h"
#include "harness/io/system/clock.h"
#include "harness/results/clocks.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_LOST_IN_A_ROW = 3,
};

typedef struct Place {
    Measurement *measurement;
    uint64_t keys[3]; /* of its rivals, its case and itself */
} Place;

static int by_keys(const void *first, const void *second)
{
    const uint64_t *one = ((const Place *)first)->keys;
    const uint64_t *other = ((const Place *)second)->keys;
    const int level = one[0] != other[0] ? 0 : one[1] != other[1] ? 1 : 2;

    return (one[level] > other[level]) - (one[level] < other[level]);
}

/* The ready measurements. Rivals stay next to each other, and so do the sides of a case. */
static Measurement **shuffled(Arena *arena, Group *group, Random *random, int *count)
{
    Place *places = arena_alloc(arena, group->count, sizeof *places);
    Measurement **ready = arena_alloc(arena, group->count, sizeof *ready);

    for (int i = 0; i < group->count; i++) {
        const Case *planned = group->items[i].planned;
        const Case *before = i > 0 ? group->items[i - 1].planned : NULL;

        places[i].measurement = &group->items[i];
        places[i].keys[0] = before && before->rivals == planned->rivals ? places[i - 1].keys[0]
                                                                        : random_bits(random);
        places[i].keys[1] =
            before && before == planned ? places[i - 1].keys[1] : random_bits(random);
        places[i].keys[2] = random_bits(random);
    }
    qsort(places, group->count, sizeof *places, by_keys);

    FOR_EACH (const Place, place, places, group->count) {
        if (place->measurement->phase == PHASE_READY)
            ready[(*count)++] = place->measurement;
    }
    return ready;
}

/* Passes are compared across the group, so one clock has to serve them all. */
static bool takes_timestamps(const Group *group)
{
    FOR_EACH (const Measurement, measurement, group->items, group->count) {
        if (measurement->phase != PHASE_FAILED &&
            (!measurement->device->environment.timer_passed || measurement->ready.cpu_bound ||
             timer_objection(&measurement->result.samples)))
            return false;
    }
    return true;
}

/* A single timing waits for the second round, and is taken again if its round is dropped. */
static bool takes_passes(const Group *group)
{
    if (group->pass_rounds != PASSES_ONCE || group->processes_done > 0)
        return group->pass_rounds >=
               (group->processes_done > 0 ? PASSES_ALWAYS : PASSES_IN_FIRST_PROCESS);

    FOR_EACH_READY (measurement, group) {
        const Samples *samples = &measurement->result.samples;
        if (samples->passes.count < 2)
            continue;

        for (int i = 0; i < samples->count; i++) {
            if (samples->items[i].pass_ms[0] > 0 && !samples->items[i].disturbed)
                return false;
        }
        return samples->count > 0 || group->processes > 1;
    }
    return false;
}

static bool can_go_on(const Group *group)
{
    FOR_EACH_READY (measurement, group)
        return group_is_alive(group) && !interrupted();
    return false;
}

/* Workers that share a core evict each other's cache lines, which costs one technique more than
 * another. A longer slice halves that. The two sides of one case pay alike, and are compared more
 * closely with the kernel's own, shorter one. */
static int slice_ms_for(const Group *group)
{
    const int between_rivals_ms = 10;
    return group->items[0].planned == group->items[group->count - 1].planned ? 0
                                                                             : between_rivals_ms;
}

typedef struct Round {
    RoundUse use;
    int workers;
    bool disturbed;
} Round;

static Round take_round(const Rounds *rounds)
{
    Group *group = rounds->group;
    const Device *device = group->items->device;
    const bool at_once = rounds->sampling == SAMPLING_AT_ONCE;

    /* Nothing shows the passes of a reference driver. */
    const SampleOrder order = {.core = core_choose(rounds->choice),
                               .sampling = rounds->sampling,
                               .slice_ms = at_once ? slice_ms_for(group) : 0,
                               .passes_on = takes_passes(group) ? device : NULL,
                               .timestamps = takes_timestamps(group)};
    const int watched_core = device->one_core ? order.core : -1;
    Arena scratch = {0};
    Round round = {0};
    Measurement **ready = shuffled(&scratch, group, rounds->random, &round.workers);
    const int together = at_once ? round.workers : 1;

    if (at_once)
        core_shares_balance(group);

    const CoreTimes before = core_times_read(watched_core);
    for (int i = 0; i < round.workers && can_go_on(group); i += together)
        sampling_take(ready + i, together, order, &round.use);
    round.disturbed = at_once
                          ? !round_adds_up(round.use)
                          : round_was_disturbed(before, core_times_read(watched_core), round.use);

    rounds->choice->disturbed_in_a_row =
        round.disturbed ? rounds->choice->disturbed_in_a_row + 1 : 0;
    arena_free(&scratch);
    return round;
}

/* Keeps only the first rounds of the present workers. */
static void forget_rounds_after(Rounds *rounds, int kept)
{
    FOR_EACH_READY (measurement, rounds->group)
        measurement->result.samples.count = measurement->first_sample + kept;
    if (kept == 0)
        rounds->effort.rounds = rounds->effort.good_rounds = 0;
}

/* A case has one size of sample, which its first process settles. */
static bool resize(const Rounds *rounds)
{
    return rounds->group->processes_done == 0 && samples_resize(rounds->group, rounds->sampling);
}

/* A GPU clocks down while the CPU sets up, so it gets rounds that do not count until it is awake.
 */
static void wake_gpu(Rounds *rounds)
{
    const double deadline = clock_seconds() + 0.25;

    while (clock_seconds() < deadline && can_go_on(rounds->group)) {
        take_round(rounds);
        forget_rounds_after(rounds, 0);
        resize(rounds);
    }
}

void rounds_begin(Rounds *rounds)
{
    bool all_on_one_core = true;
    bool any_on_gpu = false;
    bool any_blocks = false;
    int count = 0;

    FOR_EACH_READY (measurement, rounds->group) {
        all_on_one_core &= measurement->device->one_core;
        any_on_gpu |= environment_has_gpu(&measurement->device->environment);
        any_blocks |= measurement->ready.usage.blocks > 0;
        count++;
    }

    if (all_on_one_core && count > 1 && !rounds->must_take_turns) {
        rounds->on_trial = any_blocks;
        rounds->sampling = any_blocks ? SAMPLING_IN_TURNS : SAMPLING_AT_ONCE;
    }
    resize(rounds);
    if (any_on_gpu)
        wake_gpu(rounds);
}

/* In the present process: of the ratios to the group's first case; or of its time, if it is alone.
 */
static double widest_margin(const Group *group)
{
    Arena scratch = {0};
    const Measurement *first = NULL;
    double widest = 0;
    int count = 0;

    FOR_EACH_READY (measurement, group) {
        CaseResult *own = &measurement->result;

        clock_choose(own, &measurement->device->environment, measurement->ready.cpu_bound);
        const Readings all = samples_on_clock(&scratch, &own->samples, own->clock);
        const Estimate figure =
            first ? summary_interval(measurements_log_ratio(measurement, first, own->processes),
                                     ALPHA)
                  : readings_time(readings_of_process(all, own->processes));

        widest = fmax(count++ < 2 ? 0 : widest, figure.high / figure.value - 1);
        first = first ? first : measurement;
    }
    arena_free(&scratch);
    return widest;
}

/* Counts the round, and after the pilot's last plans the rest. */
static void keep_round(Rounds *rounds, const Round *round, const Allowance *allowance)
{
    Effort *effort = &rounds->effort;

    FOR_EACH_READY (measurement, rounds->group) {
        const Samples *samples = &measurement->result.samples;
        samples->items[samples->count - 1].disturbed = round->disturbed;
    }
    effort->rounds++;
    effort->good_rounds += !round->disturbed;
    effort->seconds += round->use.timed_ms / 1000 / round->workers;

    if (!rounds->had_pilot && effort->good_rounds >= PILOT_ROUNDS) {
        rounds->had_pilot = true;
        effort->planned = rounds_for_precision(allowance, effort, widest_margin(rounds->group));
        if (effort->planned > 0)
            forget_rounds_after(rounds, 0);
    }
}

/* How the workers are to go on after this round. */
static Sampling sampling_after(Rounds *rounds, const Round *round)
{
    const bool may_share = rounds->on_trial || rounds->sampling == SAMPLING_AT_ONCE;
    const bool is_lost = rounds->sampling == SAMPLING_AT_ONCE && round->disturbed;

    rounds->on_trial = false;
    rounds->lost += is_lost;
    rounds->lost_in_a_row = is_lost ? rounds->lost_in_a_row + 1 : 0;
    return may_share && !round->use.slept && rounds->lost_in_a_row < MOST_LOST_IN_A_ROW
               ? SAMPLING_AT_ONCE
               : SAMPLING_IN_TURNS;
}

/* The first round of all is laid out from the warm-up's rough readings. It is taken again if its
 * samples have to be resized; or their shares of the core, if that costs little. */
static bool was_ill_fitted(const Rounds *rounds, const Round *round)
{
    const double cheap_ms = 150;

    if (rounds->refitted || rounds->effort.seconds > 0 || rounds->group->processes_done > 0)
        return false;
    return resize(rounds) ||
           (rounds->sampling == SAMPLING_AT_ONCE &&
            round->use.timed_ms < cheap_ms * round->workers && core_shares_balance(rounds->group));
}

static void start_again(Rounds *rounds)
{
    forget_rounds_after(rounds, 0);
    rounds->effort = (Effort){0};
    rounds->had_pilot = false;
}

bool rounds_take_next(Rounds *rounds)
{
    if (!can_go_on(rounds->group))
        return false;

    const Round round = take_round(rounds);
    if (!can_go_on(rounds->group))
        return false;

    const Allowance allowance = group_allowance(rounds->group);
    const Sampling sampling = sampling_after(rounds, &round);

    if (sampling == SAMPLING_IN_TURNS && core_shares_differ(rounds->group)) {
        rounds->must_take_turns = true;
        return false;
    }

    if (sampling != rounds->sampling) {
        rounds->sampling = sampling;
        start_again(rounds);
        resize(rounds);
    } else if (rounds->lost_in_a_row > 0) {
        forget_rounds_after(rounds, rounds->effort.rounds);
    } else if (was_ill_fitted(rounds, &round)) {
        rounds->refitted = true;
        start_again(rounds);
    } else {
        keep_round(rounds, &round, &allowance);
        rounds->stop = stop_reason(&allowance, &rounds->effort);
    }
    return rounds->stop == STOP_NOT_YET;
}

static void settle_samples(const Rounds *rounds, Measurement *measurement, bool only_good)
{
    CaseResult *result = &measurement->result;
    Samples *samples = &result->samples;
    const int disturbed = rounds->effort.rounds - rounds->effort.good_rounds;
    int kept = measurement->first_sample;

    for (int i = kept; i < samples->count; i++) {
        if (!only_good || !samples->items[i].disturbed)
            samples->items[kept++] = samples->items[i];
    }
    samples->count = kept;
    samples->sampling = result->processes == 0 || samples->sampling == rounds->sampling
                            ? rounds->sampling
                            : SAMPLING_MIXED;

    result->disturbed.retaken += rounds->lost + (only_good ? disturbed : 0);
    result->disturbed.kept += only_good ? 0 : disturbed;
    result->stop = rounds->stop;
}

void rounds_end(Rounds *rounds)
{
    const Allowance allowance = group_allowance(rounds->group);
    const bool only_good =
        !allowance.quick && rounds->effort.good_rounds >= allowance.fewest_rounds;

    if (rounds->stop == STOP_NOT_YET)
        return;

    FOR_EACH_READY (measurement, rounds->group) {
        settle_samples(rounds, measurement, only_good);
        measurement_request_finish(measurement);
    }
    FOR_EACH_READY (measurement, rounds->group)
        measurement_finish(measurement);
}
