#include "harness/measure/sample_size.h"

#include <math.h>
#include <stdlib.h>

/* In turns, short samples cancel drift best, but each has to dwarf a flush and a wait. At once, a
 * sample has to span several of the kernel's time slices. */
static const double shortest_in_turns_ms = 10;
static const double shortest_at_once_ms = 25;

static const double like_times = 1.25;
static const double near_enough = 1.5;

static double period_ms_of(const Measurement *measurement)
{
    return fmax(measurement->frame_ms * measurement->ready.period, 1e-4);
}

static double sample_ms_for(const Group *group, Sampling sampling)
{
    const Allowance allowance = group_allowance(group);
    const int rounds_wanted = MAX_ROUNDS / 2;
    double ms = allowance.quick ? 0 : 1000 * allowance.seconds / rounds_wanted;

    if (sampling == SAMPLING_IN_TURNS)
        return fmax(ms, shortest_in_turns_ms);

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

/* In turns, nothing is lost if the two sides of a case last unequally long. */
static bool are_alike(const Measurement *one, const Measurement *other, Sampling sampling)
{
    const double like_sides = 5;
    const bool sides_in_turns = one->planned == other->planned && sampling == SAMPLING_IN_TURNS;

    return one->ready.period == other->ready.period &&
           factor_between(one->frame_ms, other->frame_ms) <=
               (sides_in_turns ? like_sides : like_times);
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

bool samples_resize(Group *group, Sampling sampling)
{
    const double sample_ms = sample_ms_for(group, sampling);
    int *leaders = find_leaders(group, sampling);
    bool will_do = true;

    FOR_EACH_READY (measurement, group) {
        const Measurement *leader = &group->items[leaders[measurement - group->items]];
        const int frames = measurement->result.samples.frames;

        will_do &= frames > 0 && frames == leader->result.samples.frames &&
                   factor_between(frames, frames_to_fill(leader, sample_ms)) <= near_enough;
    }

    FOR_EACH_READY (measurement, group) {
        const Measurement *leader = &group->items[leaders[measurement - group->items]];

        if (!will_do)
            measurement->result.samples.frames = frames_to_fill(leader, sample_ms);
    }
    free(leaders);
    return !will_do;
}
