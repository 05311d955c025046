#include "harness/engine/measure/core_shares.h"

#include <math.h>

/* What each step of niceness takes off a process's weight, in Linux. */
static const double step_factor = 1.25;

enum {
    MOST_NICENESS = 12
};

/* Of the first side of its case. */
static double length_ms_of(const Group *group, const Measurement *measurement)
{
    const bool is_second = measurement > group->items &&
                           measurement[-1].planned == measurement->planned &&
                           measurement[-1].phase == PHASE_READY;
    const Measurement *first = is_second ? measurement - 1 : measurement;

    return first->frame_ms * first->result.samples.frames;
}

static int niceness_for(const Group *group, const Measurement *measurement, double longest_ms)
{
    return (int)fmin(
        round(log(longest_ms / fmax(length_ms_of(group, measurement), 1e-6)) / log(step_factor)),
        MOST_NICENESS);
}

bool core_shares_balance(Group *group)
{
    double longest_ms = 1e-6;
    int offset = 0;
    int greatest = 0;
    bool changed = false;

    FOR_EACH_READY (measurement, group)
        longest_ms = fmax(longest_ms, length_ms_of(group, measurement));

    FOR_EACH_READY (measurement, group) {
        const int wanted = niceness_for(group, measurement, longest_ms);

        offset = measurement->niceness - wanted > offset ? measurement->niceness - wanted : offset;
        greatest = wanted > greatest ? wanted : greatest;
    }
    if (greatest + offset > MOST_NICENESS)
        return false;

    FOR_EACH_READY (measurement, group) {
        const int niceness = niceness_for(group, measurement, longest_ms) + offset;

        changed |= niceness != measurement->niceness;
        measurement->niceness = niceness;
    }
    return changed;
}

bool core_shares_differ(const Group *group)
{
    FOR_EACH_READY (measurement, group) {
        if (measurement->niceness > 0)
            return true;
    }
    return false;
}
