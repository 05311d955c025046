#include "harness/engine/screening/paired.h"

#include "harness/stats/distribution.h"
#include "harness/stats/noise.h"

#include <math.h>
#include <stdlib.h>

bool paired_has_ratio(const PairedCase *paired)
{
    return !paired->failed && paired->count > 0;
}

bool paired_is_confirmed(const PairedCase *paired)
{
    return paired->fresh > 1;
}

/* The median outvotes a stray among as few as three pairs. */
static double middle_of(const PairedCase *paired)
{
    return median_of(paired->logs, paired->count);
}

TimeEvidence paired_evidence(const PairedCase *paired)
{
    TimeEvidence evidence = {
        .threshold = paired->threshold,
        .usual = paired->usual,
        .in_history = paired->in_history,
        .fresh = summary_none,
        .screened = summary_none,
        .reading = NAN,
        .suspected = paired->suspected,
        .at_floor = paired->at_floor,
    };

    if (!paired_has_ratio(paired))
        return evidence;

    evidence.screened = summary_of(paired->logs, paired->screened);
    evidence.part = summary_as_part(paired->logs, paired->screened);
    evidence.fresh = paired->rounds.count > 0
                         ? paired->rounds
                         : summary_of(paired->logs + paired->count - paired->fresh, paired->fresh);
    evidence.reading = evidence.fresh.count > 1 ? evidence.fresh.center : middle_of(paired);
    return evidence;
}

double paired_typical_deviation(const PairedCase *cases, int count)
{
    const double least = 1e-5;
    const double median_distance = normal_critical(0.5) * M_SQRT2; /* in deviations */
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

    const double deviation = noise_from_distances(distances, found, 0.5);
    arena_free(&scratch);
    return fmax(deviation, least);
}

Guess paired_guess(const PairedCase *paired, double typical_deviation)
{
    const double worth_of_typical = 3; /* in pairs */
    const double stray_deviations = 3;
    const int count = paired->count;
    const double center = middle_of(paired);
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

void paired_judge(PairedCase *cases, int count)
{
    Arena scratch = {0};
    TimeEvidence *evidence = arena_alloc(&scratch, count, sizeof *evidence);
    Judgement *judgements = arena_alloc(&scratch, count, sizeof *judgements);

    for (int i = 0; i < count; i++)
        evidence[i] = paired_evidence(&cases[i]);
    judge_cases(evidence, count, judgements);
    for (int i = 0; i < count; i++)
        cases[i].judgement = judgements[i];
    arena_free(&scratch);
}
