#include "harness/stats/spikes.h"

#include "harness/stats/estimate.h"

#include <math.h>

/* Normal noise is this far off once in 16,000 values. */
static const double spike_deviations = 4;

enum {
    LARGEST_FEW = 10
};

void spikes_offer(Spikes *spikes, double distance, double deviation)
{
    spikes->values++;
    if (fabs(distance) > spike_deviations * deviation)
        *ARENA_PUSH(spikes->arena, spikes->sizes, spikes->count) = fabs(distance);
}

double spikes_margin(Spikes *spikes, double alpha)
{
    const double allowed = alpha * spikes->values;
    const int few = spikes->count < LARGEST_FEW ? spikes->count : LARGEST_FEW;

    if (spikes->count <= allowed)
        return 0;

    sort_values(spikes->sizes, spikes->count);
    if (allowed >= few)
        return spikes->sizes[spikes->count - 1 - (int)allowed];

    const double threshold =
        few < spikes->count ? spikes->sizes[spikes->count - 1 - few] : spikes->sizes[0];
    const double mean_excess = mean_of(spikes->sizes + spikes->count - few, few) - threshold;
    return threshold + mean_excess * log(few / allowed);
}
