#include "harness/stats/summary.h"

#include "base/memory.h"
#include "harness/stats/distribution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEGREES_OF_THE_KNOWN = 100000
};

const Summary summary_none = {NAN, NAN, 0, 0};
const Summary summary_one = {0, 0, DEGREES_OF_THE_KNOWN, 0};

static int trimmed_of(int count)
{
    return count < 6 ? 0 : count / 5;
}

static Summary summarize(const double *logs, int count, int trimmed)
{
    if (count < 2)
        return count == 1 ? (Summary){logs[0], NAN, 0, 1} : summary_none;

    const int kept = count - 2 * trimmed;
    double *pulled = memcpy(memory_alloc(count, sizeof *pulled), logs, count * sizeof *logs);

    sort_values(pulled, count);
    for (int i = 0; i < trimmed; i++) {
        pulled[i] = pulled[trimmed];
        pulled[count - 1 - i] = pulled[count - 1 - trimmed];
    }

    const Summary summary = {
        mean_of(pulled + trimmed, kept),
        deviation_of(pulled, count) * sqrt((count - 1.0) / kept / (kept - 1)),
        kept - 1,
        count,
    };
    free(pulled);
    return summary;
}

Summary summary_of(const double *logs, int count)
{
    return summarize(logs, count, trimmed_of(count));
}

Summary summary_as_part(const double *logs, int count)
{
    return summarize(logs, count, count == 4 || count == 5 ? 1 : trimmed_of(count));
}

double center_of(const double *values, int count)
{
    return summary_of(values, count).center;
}

Summary figures_log_summary(Figures figures)
{
    double *logs = memory_alloc(figures.count, sizeof *logs);

    for (int i = 0; i < figures.count; i++)
        logs[i] = log(figures.items[i]);

    const Summary summary = summary_of(logs, figures.count);
    free(logs);
    return summary;
}

Summary summary_from_interval(Estimate interval, int count)
{
    const int degrees = count < 2 ? DEGREES_OF_THE_KNOWN : count - 2 * trimmed_of(count) - 1;

    return (Summary){log(interval.value),
                     log(interval.high / interval.low) / 2 / student_critical(ALPHA, degrees),
                     degrees, count};
}

/* A sum of variances, with Welch and Satterthwaite's degrees of freedom. */
typedef struct Variance {
    double sum;
    double doubt;
} Variance;

static void add_variance(Variance *variance, Summary part)
{
    variance->sum += part.error * part.error;
    variance->doubt += pow(part.error, 4) / part.degrees;
}

static int degrees_of(Variance variance)
{
    const double degrees = variance.doubt > 0 ? variance.sum * variance.sum / variance.doubt : 1;
    return (int)fmin(fmax(degrees + 1e-9, 1), DEGREES_OF_THE_KNOWN);
}

static double margin_of(Summary summary)
{
    return student_critical(ALPHA, summary.degrees) * summary.error;
}

/* One stray among a part's two values can bring nearly all of a mean's variance, and leave it one
 * degree of freedom. The spread of the parts' centres has more, and is safe however their noise
 * differs (Ibragimov and Müller, 2010). It lends only those, never a smaller error. */
static Summary with_spread_if_better(Summary mean, const Summary *parts, int count)
{
    double *centers = memory_alloc(count, sizeof *centers);

    for (int i = 0; i < count; i++)
        centers[i] = parts[i].center;

    const double error = fmax(mean.error, summarize(centers, count, 0).error);
    const Summary spread = {mean.center, error, count - 1, mean.count};
    free(centers);
    return spread.degrees > mean.degrees && margin_of(spread) < margin_of(mean) ? spread : mean;
}

Summary summary_mean(const Summary *parts, int count)
{
    Summary mean = {0};
    Variance variance = {0};
    double variance_of_one = 0;
    int with_error = 0;

    FOR_EACH (const Summary, part, parts, count) {
        mean.center += part->center / count;
        mean.count += part->count;
        if (isnan(part->error))
            continue;

        add_variance(&variance, *part);
        variance_of_one += part->error * part->error * part->count;
        with_error++;
    }

    if (with_error == 0)
        return count > 0 ? (Summary){mean.center, NAN, 0, mean.count} : summary_none;

    mean.error = sqrt(variance.sum + variance_of_one / with_error * (count - with_error)) / count;
    mean.degrees = degrees_of(variance);
    return with_spread_if_better(mean, parts, count);
}

Summary summary_difference(Summary minuend, Summary subtrahend)
{
    Variance variance = {0};

    add_variance(&variance, minuend);
    add_variance(&variance, subtrahend);
    return (Summary){minuend.center - subtrahend.center, sqrt(variance.sum), degrees_of(variance),
                     minuend.count};
}

Estimate summary_interval(Summary summary, double alpha)
{
    /* Two values that differ can give any width, and a figure beyond what a file may hold. */
    const double widest = log(1000);
    const double margin =
        isnan(summary.error)
            ? 0
            : fmin(student_critical(alpha, summary.degrees) * summary.error, widest);

    return (Estimate){exp(summary.center), exp(summary.center - margin),
                      exp(summary.center + margin)};
}
