#include "harness/stats/readings.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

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

/* A few values cannot show a correlation. */
static Summary summary_in_one_process(const double *logs, int count)
{
    Summary summary = summary_of(logs, count);

    if (count >= 6)
        summary.error *= sqrt(variance_inflation(logs, count, summary.center));
    return summary;
}

/* `logs` has a value for each of the readings, which say whose process it is. */
static Summary summarize(const double *logs, Readings readings)
{
    double *centers = memory_alloc(readings.count, sizeof *centers);
    int processes = 0;

    for (int first = 0, end = 0; first < readings.count; first = end) {
        while (end < readings.count && readings.items[end].process == readings.items[first].process)
            end++;
        centers[processes++] = center_of(logs + first, end - first);
    }

    const Summary summary = processes > 1 ? summary_of(centers, processes)
                                          : summary_in_one_process(logs, readings.count);
    free(centers);
    return summary;
}

Estimate readings_time(Readings readings)
{
    double *logs = memory_alloc(readings.count, sizeof *logs);

    for (int i = 0; i < readings.count; i++)
        logs[i] = log(readings.items[i].ms);

    const Estimate estimate = summary_interval(summarize(logs, readings), ALPHA);
    free(logs);
    return estimate;
}

Summary readings_log_summary(Readings top, Readings bottom)
{
    const int count = top.count < bottom.count ? top.count : bottom.count;
    double *logs = memory_alloc(count, sizeof *logs);

    for (int i = 0; i < count; i++)
        logs[i] = log(top.items[i].ms / bottom.items[i].ms);

    const Summary summary = summarize(logs, (Readings){top.items, count});
    free(logs);
    return summary;
}

Estimate readings_ratio(Readings top, Readings bottom, double alpha)
{
    return summary_interval(readings_log_summary(top, bottom), alpha);
}

Readings readings_of_process(Readings all, int process)
{
    Readings own = {0};

    FOR_EACH (const Reading, reading, all.items, all.count) {
        if (reading->process == process || process == ALL_PROCESSES)
            own = (Readings){own.items ? own.items : reading, own.count + 1};
    }
    return own;
}
