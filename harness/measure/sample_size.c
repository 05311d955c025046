#include "harness/measure/sample_size.h"

#include <math.h>
#include <stdlib.h>

/* In turns, short samples cancel drift best, but each has to dwarf a flush and a wait. At once, the
 * first and the last time slice are what rivals do not share, so a sample should span many. */
static const double shortest_in_turns_ms = 10;
static const double shortest_at_once_ms = 25;
static const double ample_at_once_ms = 120;

static const double like_times = 1.25;

static double period_ms_of(const Measurement *measurement)
{
    return fmax(measurement->frame_ms * measurement->ready.period, 1e-4);
}

static double sample_ms_for(const Group *group, Sampling sampling)
{
    const Allowance allowance = group_allowance(group);
    const int rounds_wanted = MAX_ROUNDS / 2;
    const int rounds_at_once = allowance.fewest_rounds > 1 ? allowance.fewest_rounds + 1 : 1;
    double ms = allowance.quick ? 0 : 1000 * allowance.seconds / rounds_wanted;

    if (sampling == SAMPLING_IN_TURNS)
        return fmax(ms, shortest_in_turns_ms);

    /* A lone process gets its interval from its rounds, and so needs several. */
    if (!allowance.quick)
        ms = fmax(ms, fmin(1000 * allowance.seconds / rounds_at_once, ample_at_once_ms));
    FOR_EACH_READY (measurement, group)
        ms = fmax(ms, period_ms_of(measurement));
    return fmax(ms, shortest_at_once_ms);
}

static int frames_to_fill(const Measurement *measurement, double sample_ms)
{
    const double most_periods = 1 << 20;
    const double periods = round(sample_ms / period_ms_of(measurement));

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
 * are alike, or else the first like one that has a size of its own. The caller frees them. */
static int *find_leaders(const Group *group, Sampling sampling)
{
    int *leaders = memory_alloc(group->count, sizeof *leaders);

    for (int i = 0; i < group->count; i++) {
        const Measurement *own = &group->items[i];

        leaders[i] = i;
        for (int earlier = 0; earlier < i; earlier++) {
            const Measurement *other = &group->items[earlier];
            const bool is_free = leaders[i] == i && leaders[earlier] == earlier;

            if (other->phase == PHASE_READY && are_alike(own, other, sampling) &&
                (is_free || other->planned == own->planned))
                leaders[i] = leaders[earlier];
        }
    }
    return leaders;
}

/* Another size costs a round, so they stay unless one is far from its aim, or they are unevenly off
 * at once, or two that have to be equal are not. */
static bool sizes_will_do(const Group *group, const int *leaders, double sample_ms,
                          Sampling sampling)
{
    const double far_off = 2;
    const double uneven = sampling == SAMPLING_AT_ONCE ? 1.6 : INFINITY;
    double least = INFINITY;
    double greatest = 0;

    FOR_EACH_READY (measurement, group) {
        const Measurement *leader = &group->items[leaders[measurement - group->items]];
        const int frames = measurement->result.samples.frames;
        const double share = (double)frames / frames_to_fill(leader, sample_ms);

        if (frames != leader->result.samples.frames &&
            (sampling == SAMPLING_IN_TURNS || leader->planned == measurement->planned))
            return false;
        least = fmin(least, share);
        greatest = fmax(greatest, share);
    }
    return least >= 1 / far_off && greatest <= far_off && greatest <= uneven * least;
}

bool samples_resize(Group *group, Sampling sampling)
{
    const double sample_ms = sample_ms_for(group, sampling);
    int *leaders = find_leaders(group, sampling);
    const bool changes = !sizes_will_do(group, leaders, sample_ms, sampling);

    for (int i = 0; changes && i < group->count; i++) {
        if (group->items[i].phase == PHASE_READY)
            group->items[i].result.samples.frames =
                frames_to_fill(&group->items[leaders[i]], sample_ms);
    }
    free(leaders);
    return changes;
}
