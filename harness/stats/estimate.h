/* Summaries of values, and figures with 95% intervals. */
#ifndef HARNESS_STATS_ESTIMATE_H
#define HARNESS_STATS_ESTIMATE_H

#include <stdbool.h>

typedef struct Estimate {
    double value;
    double low;
    double high;
} Estimate;

/* Of at least one value, in any order, of any sign. */
double median_of(const double *values, int count);
double mean_of(const double *values, int count);

/* The sample standard deviation of at least two values. */
double deviation_of(const double *values, int count);

void sort_values(double *values, int count);

/* The value that `share` of them stay under; it may lie between two. */
double quantile_of_sorted(const double *sorted, int count, double share);

/* top / bottom, for estimates whose errors are independent. */
Estimate estimate_ratio(Estimate top, Estimate bottom);

/* Whether its interval is worth showing: not one that spans more than a factor of 3. */
bool estimate_has_interval(Estimate estimate);

/* value * factor, and factor / value. */
Estimate estimate_scale(Estimate estimate, double factor);
Estimate estimate_invert(Estimate estimate, double factor);

#endif
