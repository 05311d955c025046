#include "harness/engine/measure/sample_size.h"

#include <math.h>
#include <stdlib.h>

/* In turns, short samples cancel drift best, but each has to dwarf a flush and a wait. At once, the
 * first and the last time slice are what rivals do not share, so a sample should span many. */
static const double shortest_in_turns_ms = 10;
static const double shortest_at_once_ms = 25;
static const double ample_at_once_ms = 120;

static const double most_unequal = 3;
static const double like_times = 1.25;

static double period_ms_of(const Measurement *measurement)
{
    return fmax(measurement->frame_ms * measurement->ready.period, 1e-4);
}

static double sample_ms_for(const Group *group, const Measurement *measurement, Sampling sampling)
{
    const Allowance allowance = group_allowance(group);
    const int rounds_wanted = MAX_ROUNDS / 2;
    const double all_ms = allowance.quick ? 0 : 1000 * allowance.seconds;
    double ms = all_ms / rounds_wanted;

    if (sampling == SAMPLING_IN_TURNS)
        return fmax(ms, shortest_in_turns_ms);

    /* A lone process gets its interval from its rounds, and so needs several. */
    const bool is_lone = group_processes_of(measurement, group->processes) == 1;
    ms = fmax(ms, fmin(is_lone ? all_ms / (FEWEST_ROUNDS + 1) : all_ms, ample_at_once_ms));

    /* A smaller share of the core makes up for a shorter sample, but not among the sides of a case.
     */
    FOR_EACH_READY (other, group)
        ms = fmax(ms, period_ms_of(other) /
                          (other->planned == measurement->planned ? 1 : most_unequal));
    return fmax(ms, shortest_at_once_ms);
}

static int frames_for(const Group *group, const Measurement *measurement, Sampling sampling)
{
    const double most_periods = 1 << 20;
    const double periods =
        round(sample_ms_for(group, measurement, sampling) / period_ms_of(measurement));

    return measurement->ready.period * (int)fmin(fmax(periods, 1), most_periods);
}

static double factor_between(double one, double other)
{
    return fmax(one / other, other / one);
}

/* The two sides of a case get equal samples unless they are far apart. At once that is soon, since
 * they would no longer last equally long. */
static bool are_alike(const Measurement *one, const Measurement *other, Sampling sampling)
{
    const double like_sides = sampling == SAMPLING_IN_TURNS ? 5 : 1.8;

    return one->ready.period == other->ready.period &&
           factor_between(one->frame_ms, other->frame_ms) <=
               (one->planned == other->planned ? like_sides : like_times);
}

/* For each measurement, the index of the one whose size it takes: that of its other side if they
 * are alike, or else in turns the first like one that has a size of its own. The caller frees them.
 */
static int *find_leaders(const Group *group, Sampling sampling)
{
    int *leaders = memory_alloc(group->count, sizeof *leaders);

    for (int i = 0; i < group->count; i++) {
        const Measurement *own = &group->items[i];

        leaders[i] = i;
        for (int earlier = 0; earlier < i; earlier++) {
            const Measurement *other = &group->items[earlier];
            const bool is_free =
                sampling == SAMPLING_IN_TURNS && leaders[i] == i && leaders[earlier] == earlier;

            if (other->phase == PHASE_READY && are_alike(own, other, sampling) &&
                (is_free || other->planned == own->planned))
                leaders[i] = leaders[earlier];
        }
    }
    return leaders;
}

/* Another size costs a round, so they stay unless one is far from its aim, or two that have to be
 * equal are not. */
static bool sizes_will_do(const Group *group, const int *leaders, Sampling sampling)
{
    const double far_off = 2;

    FOR_EACH_READY (measurement, group) {
        const Measurement *leader = &group->items[leaders[measurement - group->items]];
        const int frames = measurement->result.samples.frames;

        if (frames == 0 || frames != leader->result.samples.frames ||
            factor_between(frames, frames_for(group, leader, sampling)) > far_off)
            return false;
    }
    return true;
}

bool samples_resize(Group *group, Sampling sampling)
{
    int *leaders = find_leaders(group, sampling);
    const bool changes = !sizes_will_do(group, leaders, sampling);

    for (int i = 0; changes && i < group->count; i++) {
        if (group->items[i].phase == PHASE_READY)
            group->items[i].result.samples.frames =
                frames_for(group, &group->items[leaders[i]], sampling);
    }
    free(leaders);
    return changes;
}
