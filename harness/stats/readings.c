#include "harness/stats/readings.h"

#include "base/memory.h"
#include "harness/stats/change.h"
#include "harness/stats/distribution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How many times more a mean varies than it would if the values were independent, for values that
 * each keep a share of the last. Only each value's side of the centre counts, so outliers have no
 * say; for normal values the correlation is sin(pi / 2 * that of the sides). */
static double variance_inflation(const double *values, int count, double center)
{
    double agreement = 0;

    for (int i = 1; i < count; i++)
        agreement += ((values[i] > center) - (values[i] < center)) *
                     ((values[i - 1] > center) - (values[i - 1] < center));

    /* The 1 undoes the bias that comes of centring on the values' own middle. */
    const double sides = fmin(fmax((agreement + 1) / (count - 1), 0), 1);
    const double correlation = sin(M_PI_2 * sides);

    /* At worst, all the values are worth two. */
    return fmin((1 + correlation) / (1 - correlation), count / 2.0);
}

/* Yuen's margin for a trimmed mean, from the values with the outer fifths pulled in. */
static double margin_in_one_process(const double *logs, int count, double alpha)
{
    const int trimmed = count < 6 ? 0 : count / 5;
    const int kept = count - 2 * trimmed;
    double *pulled = memcpy(memory_alloc(count, sizeof *pulled), logs, count * sizeof *logs);

    sort_values(pulled, count);
    for (int i = 0; i < trimmed; i++) {
        pulled[i] = pulled[trimmed];
        pulled[count - 1 - i] = pulled[count - 1 - trimmed];
    }

    const double inflation = trimmed ? variance_inflation(logs, count, median_of(logs, count)) : 1;
    const double variance = pow(deviation_of(pulled, count), 2) * (count - 1) / kept / (kept - 1);
    free(pulled);
    return student_critical(alpha, kept - 1) * sqrt(variance * inflation);
}

/* `logs` has a value for each of the readings, which say whose process it is. */
static Estimate estimate_from_logs(const double *logs, Readings readings, double alpha)
{
    double *centers = memory_alloc(readings.count, sizeof *centers);
    int processes = 0;

    for (int first = 0, end = 0; first < readings.count; first = end) {
        while (end < readings.count && readings.items[end].process == readings.items[first].process)
            end++;
        centers[processes++] = midmean_of(logs + first, end - first);
    }

    const double center = centers[0];
    const double margin = processes == 1 && readings.count > 1
                              ? margin_in_one_process(logs, readings.count, alpha)
                              : 0;
    const Estimate estimate =
        processes > 1 ? ratio_of_replicates(centers, processes, alpha)
                      : (Estimate){exp(center), exp(center - margin), exp(center + margin)};

    /* Two samples that differ can give any width, and a time beyond what a file may hold. */
    const double widest = 1000;
    free(centers);
    return (Estimate){estimate.value, fmax(estimate.low, estimate.value / widest),
                      fmin(estimate.high, estimate.value * widest)};
}

Estimate readings_time(Readings readings)
{
    double *logs = memory_alloc(readings.count, sizeof *logs);

    for (int i = 0; i < readings.count; i++)
        logs[i] = log(readings.items[i].ms);

    const Estimate estimate = estimate_from_logs(logs, readings, ALPHA);
    free(logs);
    return estimate;
}

static bool has_speeds(Readings readings)
{
    for (int i = 0; i < readings.count; i++) {
        if (!(readings.items[i].core_speed > 0))
            return false;
    }
    return true;
}

/* The power of the core's speed that the cases' times go with, by least squares about each case's
 * own means. It lies from 0, for a time that ignores the core, to 1. */
static double speed_exponent(const Readings *cases, int count)
{
    double covariance = 0;
    double variance = 0;

    FOR_EACH (const Readings, readings, cases, count) {
        double mean_speed = 0;

        if (!has_speeds(*readings))
            return 0;
        FOR_EACH (const Reading, reading, readings->items, readings->count)
            mean_speed += log(reading->core_speed) / readings->count;
        FOR_EACH (const Reading, reading, readings->items, readings->count) {
            const double speed = log(reading->core_speed) - mean_speed;
            covariance -= speed * log(reading->ms / readings->items[0].ms);
            variance += speed * speed;
        }
    }
    return variance > 1e-12 ? fmin(fmax(covariance / variance, 0), 1) : 0;
}

static double log_at_unit_speed(const Reading *reading, double exponent)
{
    return log(reading->ms) + (exponent > 0 ? exponent * log(reading->core_speed) : 0);
}

/* The order within a round is random, so neither case meets the faster core more often. The
 * correction therefore averages zero whatever the exponent, and only narrows the spread. */
Estimate readings_ratio(Readings top, Readings bottom, double alpha)
{
    const int count = top.count < bottom.count ? top.count : bottom.count;
    const double exponent = speed_exponent((const Readings[]){top, bottom}, 2);
    double *logs = memory_alloc(count, sizeof *logs);

    for (int i = 0; i < count; i++)
        logs[i] = log_at_unit_speed(&top.items[i], exponent) -
                  log_at_unit_speed(&bottom.items[i], exponent);

    const Estimate estimate = estimate_from_logs(logs, (Readings){top.items, count}, alpha);
    free(logs);
    return estimate;
}

void readings_times_in_step(const Readings *cases, int count, Estimate *times)
{
    double *ratios = memory_alloc(count, sizeof *ratios);
    const Readings *model = cases;
    double log_level = 0;
    int longest = 0;

    for (int i = 1; i < count; i++)
        model = cases[i].count > model->count ? &cases[i] : model;

    for (int i = 0; i < count; i++) {
        times[i] = readings_time(cases[i]);
        ratios[i] = readings_ratio(cases[i], *model, ALPHA).value;
        if (cases[i].count == model->count) {
            log_level += log(times[i].value / ratios[i]);
            longest++;
        }
    }

    /* An interval keeps covering what the case's own samples say. */
    for (int i = 0; count > 1 && i < count; i++) {
        const Estimate moved =
            estimate_scale(times[i], exp(log_level / longest) * ratios[i] / times[i].value);
        times[i] = (Estimate){moved.value, fmin(moved.low, times[i].value),
                              fmax(moved.high, times[i].value)};
    }
    free(ratios);
}

int readings_warm_up(Readings readings)
{
    const double exponent = readings.count > 3 ? speed_exponent(&readings, 1) : 0;
    double *later = memory_alloc(readings.count, sizeof *later);
    double fastest_early = INFINITY;
    int length = 0;

    for (int early = 1; 2 * early <= readings.count; early++) {
        const int count = readings.count - early;

        for (int i = 0; i < count; i++)
            later[i] = log_at_unit_speed(&readings.items[early + i], exponent);
        sort_values(later, count);
        fastest_early =
            fmin(fastest_early, log_at_unit_speed(&readings.items[early - 1], exponent));
        length = fastest_early > later[3 * count / 4] + log(1.1) ? early : length;
    }
    free(later);
    return length;
}
