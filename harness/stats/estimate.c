#include "harness/stats/estimate.h"

#include "base/memory.h"
#include "harness/stats/distribution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The fewest values whose extremes hold the median 95 times in 100. */
enum {
    FEWEST_FOR_RANKS = 6
};

static const double z_95 = 1.959964;

static int compare(const void *first, const void *second)
{
    return (*(const double *)first > *(const double *)second) -
           (*(const double *)first < *(const double *)second);
}

void sort_values(double *values, int count)
{
    qsort(values, count, sizeof *values, compare);
}

static double *sorted_copy(const double *values, int count)
{
    double *sorted = memcpy(memory_alloc(count, sizeof *values), values, count * sizeof *values);

    sort_values(sorted, count);
    return sorted;
}

/* At a rank from 0 to count - 1, which may lie between two values. */
static double at_rank(const double *sorted, double rank)
{
    const int below = (int)rank;
    return rank > below ? sorted[below] + (sorted[below + 1] - sorted[below]) * (rank - below)
                        : sorted[below];
}

double median_of(const double *values, int count)
{
    double *sorted = sorted_copy(values, count);
    const double median = at_rank(sorted, (count - 1) / 2.0);

    free(sorted);
    return median;
}

double mean_of(const double *values, int count)
{
    double sum = 0;

    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum / count;
}

double midmean_of(const double *values, int count)
{
    double *sorted = sorted_copy(values, count);
    const int trimmed = (count + 1) / 4;
    const double midmean = mean_of(sorted + trimmed, count - 2 * trimmed);

    free(sorted);
    return midmean;
}

double deviation_of(const double *values, int count)
{
    const double mean = mean_of(values, count);
    double squares = 0;

    for (int i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return sqrt(squares / (count - 1));
}

/* How many times more the count of values below the median varies than it would if they were
 * independent. Only each value's side of the median counts, so outliers have no say. */
static double variance_inflation(const double *values, int count, double median)
{
    double agreement = 0;

    for (int i = 1; i < count; i++)
        agreement += ((values[i] > median) - (values[i] < median)) *
                     ((values[i - 1] > median) - (values[i - 1] < median));

    /* The 1 undoes the bias that comes of centring on the sample's own median. */
    const double correlation = fmin(fmax((agreement + 1) / (count - 1), 0), 0.9);
    return (1 + correlation) / (1 - correlation);
}

static Estimate student_interval(const double *values, int count, double median)
{
    double logs[FEWEST_FOR_RANKS];

    for (int i = 0; i < count; i++)
        logs[i] = log(values[i]);

    const double center = mean_of(logs, count);
    const double margin =
        student_critical(0.05, count - 1) * deviation_of(logs, count) / sqrt(count);
    return (Estimate){median, fmin(median, exp(center - margin)),
                      fmax(median, exp(center + margin))};
}

Estimate estimate_median(const double *values, int count)
{
    const double median = median_of(values, count);
    if (count < FEWEST_FOR_RANKS)
        return student_interval(values, count, median);

    const double reach = z_95 / 2 * sqrt(count * variance_inflation(values, count, median));
    const double rank = count == FEWEST_FOR_RANKS ? 0 : fmax(0, (count - 1) / 2.0 - reach);
    double *sorted = sorted_copy(values, count);
    const Estimate estimate = {median, at_rank(sorted, rank), at_rank(sorted, count - 1 - rank)};

    free(sorted);
    return estimate;
}

Estimate estimate_paired_ratio(const double *top, const double *bottom, int count)
{
    double *ratios = memory_alloc(count, sizeof *ratios);

    for (int i = 0; i < count; i++)
        ratios[i] = top[i] / bottom[i];

    const Estimate estimate = estimate_median(ratios, count);
    free(ratios);
    return estimate;
}

static Estimate with_margins(double value, double below, double above)
{
    return (Estimate){value, value * exp(-below), value * exp(above)};
}

Estimate estimate_ratio(Estimate top, Estimate bottom)
{
    return with_margins(top.value / bottom.value,
                        hypot(log(top.value / top.low), log(bottom.high / bottom.value)),
                        hypot(log(top.high / top.value), log(bottom.value / bottom.low)));
}

Estimate estimate_widen(Estimate estimate, double deviation)
{
    return estimate_ratio(estimate, with_margins(1, z_95 * deviation, z_95 * deviation));
}

double estimate_deviation(Estimate estimate)
{
    return log(estimate.high / estimate.low) / (2 * z_95);
}

Estimate estimate_scale(Estimate estimate, double factor)
{
    return (Estimate){estimate.value * factor, estimate.low * factor, estimate.high * factor};
}

Estimate estimate_invert(Estimate estimate, double factor)
{
    return (Estimate){factor / estimate.value, factor / estimate.high, factor / estimate.low};
}
