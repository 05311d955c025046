/* Medians and ratios of timings, with 95% intervals. All values are positive. */
#ifndef HARNESS_STATS_ESTIMATE_H
#define HARNESS_STATS_ESTIMATE_H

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

/* The mean of the middle half: nearly as robust as the median, and less noisy. */
double midmean_of(const double *values, int count);

void sort_values(double *values, int count);

/* Of at least two values, in the order in which they were measured. From six on, the interval
 * lies between order statistics and assumes no distribution; it is widened as far as neighbours
 * are correlated. Below six it is Student's, on the logarithms. */
Estimate estimate_median(const double *values, int count);

/* The median of top[i] / bottom[i], for values that were measured in turns. */
Estimate estimate_paired_ratio(const double *top, const double *bottom, int count);

/* top / bottom, for estimates whose errors are independent. */
Estimate estimate_ratio(Estimate top, Estimate bottom);

/* Adds an independent error, given as the standard deviation of the logarithm. */
Estimate estimate_widen(Estimate estimate, double deviation);

/* The standard deviation of the logarithm that the interval implies. */
double estimate_deviation(Estimate estimate);

/* value * factor, and factor / value. */
Estimate estimate_scale(Estimate estimate, double factor);
Estimate estimate_invert(Estimate estimate, double factor);

#endif
