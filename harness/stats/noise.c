#include "harness/stats/noise.h"

#include "base/memory.h"
#include "harness/stats/estimate.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_TO_POOL = 10
};

/* The variance of the logarithm of an estimate. */
static double doubt_of(Noise estimate)
{
    return 0.6 / estimate.degrees;
}

void noise_pool(const Noise *estimates, int count, double *deviations)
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

        /* One noisy series in a quiet suite must not be talked down to the others' level. */
        const double shift = fmax(weight * (center - logs[i]), -1.5 * sqrt(doubt));
        deviations[i] = exp(logs[i] + shift) * (1 + 5 * doubt * (1 - weight) + doubt);
    }
    free(logs);
}
