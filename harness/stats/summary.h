/* The middle of independent logarithms, and how well it is known. */
#ifndef HARNESS_STATS_SUMMARY_H
#define HARNESS_STATS_SUMMARY_H

#include "harness/stats/estimate.h"

/* The chance that an interval misses. */
#define ALPHA 0.05

typedef struct Summary {
    double center; /* NaN if there are no values */
    double error;  /* its standard error; NaN for fewer than two values */
    int degrees;   /* of freedom, behind the error */
    int count;
} Summary;

/* No values, and a ratio that is known to be 1. */
extern const Summary summary_none, summary_one;

/* Yuen's method: from six values on, the outer fifths are trimmed, so that strays have no say. */
Summary summary_of(const double *logs, int count);

/* The same, trimmed from four values on. That leaves too few degrees of freedom for an interval of
 * its own, but the parts of a mean add theirs up. */
Summary summary_as_part(const double *logs, int count);

/* Its centre alone, of values of any sign. Every time and every ratio is this of its samples. */
double center_of(const double *values, int count);

/* Values above 0. */
typedef struct Figures {
    const double *items;
    int count;
} Figures;

/* summary_of their logarithms. */
Summary figures_log_summary(Figures figures);

/* Undoes summary_interval(summary_of(...), ALPHA). A count below 2 stands for an unknown one. */
Summary summary_from_interval(Estimate interval, int count);

/* Of independent summaries. How far they differ never widens it, since they may
 * stand for different things. One without an error is taken to be as noisy as the others. */
Summary summary_mean(const Summary *parts, int count);
Summary summary_difference(Summary minuend, Summary subtrahend);

/* As a ratio, with an interval that misses with probability `alpha`. Without an error, low and high
 * are the value. */
Estimate summary_interval(Summary summary, double alpha);

#endif
