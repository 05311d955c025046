#include "harness/stats/noise.h"

#include "base/memory.h"
#include "harness/stats/distribution.h"
#include "harness/stats/estimate.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_TO_POOL = 10
};

double noise_from_distances(double *distances, int count, double share)
{
    if (count == 0)
        return 0;

    sort_values(distances, count);
    return quantile_of_sorted(distances, count, share) / (normal_critical(1 - share) * M_SQRT2);
}

/* The variance of the logarithm of an estimate. A variance with d degrees of freedom is a
 * chi-squared variable, whose logarithm has the variance trigamma(d / 2), about 2 / d + 2 / d^2.
 * A deviation is its root, and so has a quarter of that. */
static double doubt_of(Noise estimate)
{
    return 0.5 / estimate.degrees * (1 + 1.0 / estimate.degrees);
}

void noise_pool(Noise *estimates, int count)
{
    double *logs = memory_alloc(count, sizeof *logs);
    double mean_doubt = 0;

    for (int i = 0; i < count; i++) {
        logs[i] = log(estimates[i].deviation);
        mean_doubt += doubt_of(estimates[i]) / count;
    }

    /* What the estimates differ by beyond their own doubt is how much the series really differ. */
    const double center = count ? median_of(logs, count) : 0;
    const double variety =
        count < FEWEST_TO_POOL
            ? INFINITY
            : fmax(pow(deviation_of(logs, count), 2) - mean_doubt, mean_doubt / sqrt(count));

    for (int i = 0; i < count; i++) {
        const double doubt = doubt_of(estimates[i]);
        const double weight = doubt / (doubt + variety);

        /* One noisy series in a quiet suite must not be talked down to the others' level: the
         * shift is limited, as in Efron and Morris's limited translation. */
        const double shift = fmax(weight * (center - logs[i]), -1.5 * sqrt(doubt));

        /* A logarithm lies low by its own variance, which matters as far as it is averaged. */
        estimates[i].deviation = exp(logs[i] + shift) * (1 + doubt * weight);
        estimates[i].degrees = (int)(estimates[i].degrees / (1 - weight));
    }
    free(logs);
}

/* If the logarithm of a deviation is in doubt by the variance v, a test at z deviations keeps its
 * error rate with the deviation raised by (z^2 + 1) v / 2: the first term of Student's quantile
 * about the normal one. One more v undoes the bias of the logarithm. */
double noise_to_rely_on(Noise noise)
{
    return noise.deviation *
           (1 + ((STEP_DEVIATIONS * STEP_DEVIATIONS + 1) / 2 + 1) * doubt_of(noise));
}
