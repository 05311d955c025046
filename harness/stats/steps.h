/* Finds the steps in a noisy series, undisturbed by spikes.
 *
 * The method is that of Fearnhead and Rigaill, "Changepoint Detection in the Presence of Outliers"
 * (arXiv 1609.07363): the segmentation with the least total of a bounded square loss, plus a
 * penalty for each step. Their recursion over all levels is run here on a fine grid of levels. */
#ifndef HARNESS_STATS_STEPS_H
#define HARNESS_STATS_STEPS_H

#include "base/memory.h"
#include "harness/stats/noise.h"
#include "harness/stats/spikes.h"

/* The fewest values that can pay for a step. */
enum {
    SHORTEST_SEGMENT = 3
};

typedef struct Segment {
    int start;
    int count;
    double level; /* the median */
} Segment;

typedef struct Segmentation {
    Segment *segments;
    int count;
    double noise;
} Segmentation;

/* `values` is at least one positive value. The noise is the standard deviation of the logarithm
 * about the levels, without the spikes. */
Noise steps_noise(const double *values, int count);

/* Offers each value's distance from its level. */
void steps_offer_spikes(const double *values, int count, Spikes *spikes);

/* A step smaller than the fraction `least_step` is not reported. The arena owns the result. */
Segmentation steps_find(Arena *arena, const double *values, int count, double noise,
                        double least_step);

#endif
