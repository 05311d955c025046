/* How well costs lie on a straight line. */
#ifndef HARNESS_STATS_LINE_H
#define HARNESS_STATS_LINE_H

#include "harness/stats/estimate.h"

typedef struct Linearity {
    Estimate
        departure; /* the largest distance of a point from the line, as 1 + its share of the cost */
    double rise;   /* the line's rise over the range of x, as a share of the mean cost */
} Linearity;

/* Fits cost = a + b * x to three or more points with different x, by least relative squares. The
 * interval comes from refitting to points drawn from their own intervals, with a fixed seed. */
Linearity linearity_of(const double *x, const Estimate *costs, int count);

#endif
