#include "harness/stats/paired.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* The median distance between two normal values, in standard deviations. */
static const double median_distance = 0.6745 * M_SQRT2;

bool paired_has_ratio(const PairedCase *paired)
{
    return !paired->failed && paired->count > 0;
}

bool paired_has_baseline(const PairedCase *paired)
{
    return !(paired->usual.error == 0 && paired->usual.center == 0);
}

bool paired_is_confirmed(const PairedCase *paired)
{
    return paired->fresh > 1;
}

Summary paired_fresh(const PairedCase *paired)
{
    return summary_of(paired->logs + paired->count - paired->fresh, paired->fresh);
}

double paired_typical_deviation(const PairedCase *cases, int count)
{
    const double least = 1e-5;
    Arena scratch = {0};
    double *distances = NULL;
    int found = 0;

    FOR_EACH (const PairedCase, paired, cases, count) {
        for (int i = 1; i < paired->screened; i++)
            *ARENA_PUSH(&scratch, distances, found) = fabs(paired->logs[i] - paired->logs[i - 1]);
    }

    /* With one pair each, the noise is that of earlier runs, or else that between the cases. */
    for (int i = found ? count : 0; i < count; i++) {
        const Summary usual = cases[i].usual;

        if (usual.count > 1)
            *ARENA_PUSH(&scratch, distances, found) =
                median_distance * usual.error * sqrt(usual.count);
        else if (i > 0 && cases[i].count > 0 && cases[i - 1].count > 0)
            *ARENA_PUSH(&scratch, distances, found) = fabs(cases[i].logs[0] - cases[i - 1].logs[0]);
    }

    const double deviation = found ? median_of(distances, found) / median_distance : 0;
    arena_free(&scratch);
    return fmax(deviation, least);
}

Guess paired_guess(const PairedCase *paired, double typical_deviation)
{
    const double worth_of_typical = 3; /* in pairs */
    const double stray_deviations = 3;
    const int count = paired->count;
    const double center = center_of(paired->logs, count);
    double *distances = memory_alloc(count, sizeof *distances);
    double squares = 0;

    for (int i = 0; i < count; i++)
        distances[i] = fabs(paired->logs[i] - center);

    const double cut =
        stray_deviations * fmax(typical_deviation, median_of(distances, count) / 0.6745);
    for (int i = 0; i < count; i++)
        squares += pow(fmin(distances[i], cut), 2);
    free(distances);

    const double change = center - paired->usual.center;
    const double deviation = sqrt((squares + worth_of_typical * pow(typical_deviation, 2)) /
                                  (count - 1 + worth_of_typical));
    return (Guess){change, fabs(change) - log1p(paired->threshold), deviation,
                   deviation / sqrt(count)};
}

int pairs_for_margin(double deviation, double margin)
{
    /* Student's factor is about 2, and what it has more than that costs a few pairs. */
    const double for_small_samples = 4;
    return (int)fmin(ceil(pow(2 * deviation / margin, 2) + for_small_samples), 1e6);
}

static void judge_at(PairedCase *paired, double alpha)
{
    paired->ratio = summary_interval(paired_fresh(paired), alpha);
    paired->verdict = change_of(paired->ratio, paired->threshold);
}

static bool is_judged_as(const PairedCase *paired, Change direction)
{
    return !paired->failed && paired_is_confirmed(paired) && !paired_has_baseline(paired) &&
           (paired->suspected == direction || !is_change(paired->suspected));
}

/* The intervals are Benjamini and Yekutieli's, and so agree with the verdicts. A case that was not
 * suspected of either direction takes part in both; the second leaves what the first has found. */
static void judge_direction(PairedCase *cases, int count, Change direction)
{
    int members = 0;

    FOR_EACH (const PairedCase, paired, cases, count)
        members += is_judged_as(paired, direction);

    for (int found = members, assumed = 0; found > 0 && found != assumed;) {
        assumed = found;
        found = 0;
        FOR_EACH (PairedCase, paired, cases, count) {
            if (!is_judged_as(paired, direction) ||
                (direction == CHANGE_FASTER && paired->verdict == CHANGE_SLOWER))
                continue;

            judge_at(paired, ALPHA * assumed / members);
            if (direction == CHANGE_FASTER && paired->verdict == CHANGE_SLOWER)
                judge_at(paired, ALPHA / members);
            found += paired->verdict == direction;
        }
        found = found > 1 ? found : 1;
    }
}

/* Its figure is from all its pairs, which have outvoted any stray among the first. Its interval is
 * from the screened ones, whose number no reading has chosen. That holds together with all the
 * others, since it may be the one that was looked for. */
static void judge_screened(PairedCase *paired, int among)
{
    const double value = exp(center_of(paired->logs, paired->count));
    const Estimate screened =
        summary_interval(summary_of(paired->logs, paired->screened), ALPHA / among);

    paired->ratio = paired->screened > 1
                        ? (Estimate){value, fmin(screened.low, value), fmax(screened.high, value)}
                        : (Estimate){value, value, value};
    paired->verdict = paired->screened > 1 && !paired_has_baseline(paired) &&
                              change_of(paired->ratio, paired->threshold) == CHANGE_SAME
                          ? CHANGE_SAME
                          : CHANGE_INCONCLUSIVE;
}

void paired_judge(PairedCase *cases, int count)
{
    FOR_EACH (PairedCase, paired, cases, count) {
        paired->verdict = CHANGE_INCONCLUSIVE;
        if (!paired_has_ratio(paired))
            continue;

        if (!paired_is_confirmed(paired)) {
            judge_screened(paired, count);
        } else if (paired_has_baseline(paired)) {
            paired->ratio = summary_interval(paired_fresh(paired), ALPHA);
            paired->verdict =
                step_between(paired->usual, paired_fresh(paired), paired->threshold, count);
        }
    }

    judge_direction(cases, count, CHANGE_SLOWER);
    judge_direction(cases, count, CHANGE_FASTER);
}

Summary paired_mean(const PairedCase *cases, int count)
{
    Summary *parts = memory_alloc(count, sizeof *parts);
    bool all_fresh = true;
    int found = 0;

    FOR_EACH (const PairedCase, paired, cases, count)
        all_fresh &= !paired_has_ratio(paired) || paired->fresh > paired->screened;

    FOR_EACH (const PairedCase, paired, cases, count) {
        if (paired_has_ratio(paired))
            parts[found++] =
                all_fresh ? paired_fresh(paired) : summary_of(paired->logs, paired->screened);
    }

    const Summary mean = summary_mean(parts, found);
    free(parts);
    return mean;
}
