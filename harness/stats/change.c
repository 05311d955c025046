#include "harness/stats/change.h"

#include "harness/stats/distribution.h"

#include <math.h>

const char *const change_names[] = {"slower", "faster", "inconclusive", "same"};

/* Less than ALPHA, since a false step fails every night until somebody accepts it. */
static const double chance_of_a_false_step = 0.01;

Change change_of(Estimate ratio, double threshold)
{
    const double limit = 1 + threshold;

    if (ratio.low > limit)
        return CHANGE_SLOWER;
    if (ratio.high < 1 / limit)
        return CHANGE_FASTER;
    return ratio.low >= 1 / limit && ratio.high <= limit ? CHANGE_SAME : CHANGE_INCONCLUSIVE;
}

bool is_change(Change change)
{
    return change == CHANGE_SLOWER || change == CHANGE_FASTER;
}

Change step_between(Summary baseline, Summary fresh, double threshold, int among)
{
    if (isnan(baseline.error) || isnan(fresh.error))
        return CHANGE_INCONCLUSIVE;

    /* A few pairs can agree by luck. They are taken to be as noisy as the fresh ones, at least,
     * and so their noise is known from both. But the mean of a few keeps the pairs' heavy tails,
     * so the fresh ones add no more degrees of freedom than the baseline has pairs. */
    if (baseline.count > 0) {
        baseline.error =
            fmax(baseline.error, fresh.error * sqrt(1.0 * fresh.count / baseline.count));
        baseline.degrees += fresh.degrees < baseline.count ? fresh.degrees : baseline.count;
    }

    const Summary step = summary_difference(fresh, baseline);
    const Change change = change_of(summary_interval(step, ALPHA), threshold);
    return is_change(change) &&
                   change_of(summary_interval(step, chance_of_a_false_step / among), 0) != change
               ? CHANGE_INCONCLUSIVE
               : change;
}

double drift_margin(Drift drift, double alpha)
{
    if (drift.degrees == 0)
        return normal_critical(alpha) * drift.deviation;

    /* What is known of drift in general is taken to be worth this many runs. */
    const int general_degrees = 10;
    const double cautious =
        fmax(normal_critical(alpha) * DEFAULT_DRIFT,
             student_critical(alpha, drift.degrees + general_degrees) * drift.deviation);
    return fmin(student_critical(alpha, drift.degrees) * drift.deviation, cautious);
}
