#include "harness/stats/estimate.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *first, const void *second)
{
    return (*(const double *)first > *(const double *)second) -
           (*(const double *)first < *(const double *)second);
}

void sort_values(double *values, int count)
{
    const int short_list = 48; /* most are, and qsort takes several times as long over them */

    if (count > short_list) {
        qsort(values, count, sizeof *values, compare);
        return;
    }

    for (int i = 1; i < count; i++) {
        const double value = values[i];
        int place = i;

        for (; place > 0 && values[place - 1] > value; place--)
            values[place] = values[place - 1];
        values[place] = value;
    }
}

static double *sorted_copy(const double *values, int count)
{
    double *sorted = memcpy(memory_alloc(count, sizeof *values), values, count * sizeof *values);

    sort_values(sorted, count);
    return sorted;
}

double quantile_of_sorted(const double *sorted, int count, double share)
{
    const double rank = share * (count - 1);
    const int below = (int)rank;

    return rank > below ? sorted[below] + (sorted[below + 1] - sorted[below]) * (rank - below)
                        : sorted[below];
}

double median_of(const double *values, int count)
{
    double *sorted = sorted_copy(values, count);
    const double median = quantile_of_sorted(sorted, count, 0.5);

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

double deviation_of(const double *values, int count)
{
    const double mean = mean_of(values, count);
    double squares = 0;

    for (int i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return sqrt(squares / (count - 1));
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

bool estimate_has_interval(Estimate estimate)
{
    return estimate.low < estimate.high && !(estimate.low > 0 && estimate.high > 3 * estimate.low);
}

Estimate estimate_scale(Estimate estimate, double factor)
{
    return (Estimate){estimate.value * factor, estimate.low * factor, estimate.high * factor};
}

Estimate estimate_invert(Estimate estimate, double factor)
{
    return (Estimate){factor / estimate.value, factor / estimate.high, factor / estimate.low};
}
