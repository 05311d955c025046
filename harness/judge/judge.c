#include "harness/judge/judge.h"

#include <math.h>
#include <stdlib.h>

/* Less than ALPHA, since a false step fails every night until somebody accepts it. */
static const double chance_of_a_false_step = 0.01;

/* Noise does not double a time. A case that reads so needs no statistics to be held back. */
static const double far_slower = 2;

static bool has_interval(Summary summary)
{
    return !isnan(summary.error);
}

static bool reads_far_slower(double change, double threshold)
{
    return change >= log(fmax(far_slower, 1 + threshold));
}

static Verdict verdict_on(Estimate ratio, double threshold)
{
    const double limit = 1 + threshold;

    if (ratio.low > limit)
        return VERDICT_SLOWER;
    if (ratio.high < 1 / limit)
        return VERDICT_FASTER;
    return ratio.low >= 1 / limit && ratio.high <= limit && ratio.low < ratio.high
               ? VERDICT_SAME
               : VERDICT_INCONCLUSIVE;
}

/* A baseline that is off by chance makes its case a suspect night after night, and fresh values
 * cannot mend that. So beside lying beyond the threshold, a step has to stand out among all. */
static Verdict verdict_on_step(const TimeEvidence *evidence, int among)
{
    const Summary fresh = evidence->fresh;
    Summary baseline = evidence->usual;

    /* A few values can agree by luck. They are taken to be as noisy as the fresh ones, at least,
     * and so their noise is known from both. But the mean of a few keeps their heavy tails, so the
     * fresh ones add no more degrees of freedom than the baseline has values. */
    if (baseline.count > 0) {
        baseline.error =
            fmax(baseline.error, fresh.error * sqrt(1.0 * fresh.count / baseline.count));
        baseline.degrees += fresh.degrees < baseline.count ? fresh.degrees : baseline.count;
    }

    const Summary step = summary_difference(fresh, baseline);
    const Verdict verdict = verdict_on(summary_interval(step, ALPHA), evidence->threshold);
    const Verdict direction = verdict_on(summary_interval(step, chance_of_a_false_step / among), 0);
    return verdict_is_change(verdict) && direction != verdict ? VERDICT_INCONCLUSIVE : verdict;
}

/* Values that chose a suspect prove no change. Their interval has to hold together with all the
 * others, since the case may be the one that was looked for. */
static Judgement judge_without_fresh(const TimeEvidence *evidence, int among)
{
    const double value = exp(evidence->reading);
    Judgement judgement = {.reason = REASON_NO_INTERVAL, .ratio = {value, value, value}};

    /* Its baseline says how far a value may stray. */
    if (evidence->in_history) {
        judgement.verdict = VERDICT_INCONCLUSIVE;
    } else if (has_interval(evidence->screened)) {
        const Estimate screened = summary_interval(evidence->screened, ALPHA / among);

        judgement.ratio = (Estimate){value, fmin(screened.low, value), fmax(screened.high, value)};
        judgement.verdict = verdict_on(judgement.ratio, evidence->threshold) == VERDICT_SAME
                                ? VERDICT_SAME
                                : VERDICT_INCONCLUSIVE;
    }
    return judgement;
}

static bool still_looks_slower(const TimeEvidence *evidence)
{
    return (evidence->suspected == VERDICT_SLOWER && evidence->fresh.count < FEWEST_FRESH) ||
           reads_far_slower(evidence->reading - evidence->usual.center, evidence->threshold);
}

/* Outside a history, the interval of its fresh values misses with probability `alpha`. */
static Judgement judge_at(const TimeEvidence *evidence, double alpha, int among)
{
    if (isnan(evidence->reading))
        return not_judged(NULL, REASON_NOT_MEASURED, NULL);
    if (!has_interval(evidence->usual))
        return not_judged(NULL, REASON_TOO_FEW_RUNS, NULL);

    Judgement judgement = {0};
    if (!has_interval(evidence->fresh)) {
        judgement = judge_without_fresh(evidence, among);
    } else if (evidence->in_history) {
        judgement.ratio = summary_interval(evidence->fresh, ALPHA);
        judgement.verdict = verdict_on_step(evidence, among);
    } else {
        judgement.ratio = summary_interval(evidence->fresh, alpha);
        judgement.verdict = verdict_on(judgement.ratio, evidence->threshold);
    }

    const bool is_decided =
        has_interval(evidence->fresh) && judgement.verdict != VERDICT_INCONCLUSIVE;
    if (!is_decided && still_looks_slower(evidence)) {
        judgement.verdict = VERDICT_NONE;
        judgement.reason = REASON_UNCONFIRMED;
    } else if (judgement.verdict == VERDICT_SAME && evidence->at_floor) {
        judgement.verdict = VERDICT_INCONCLUSIVE;
    }
    return judgement;
}

Judgement judge_case(const TimeEvidence *evidence, int among)
{
    return judge_at(evidence, ALPHA / among, among);
}

static bool is_tested_for(const TimeEvidence *evidence, Verdict direction)
{
    return !isnan(evidence->reading) && has_interval(evidence->fresh) && !evidence->in_history &&
           (evidence->suspected == direction || !verdict_is_change(evidence->suspected));
}

/* The intervals are Benjamini and Yekutieli's, and so agree with the verdicts. A case that was not
 * suspected of either direction takes part in both; the second leaves what the first has found. */
static void judge_direction(const TimeEvidence *cases, int count, Verdict direction,
                            Judgement *judgements)
{
    int members = 0;

    for (int i = 0; i < count; i++)
        members += is_tested_for(&cases[i], direction);

    for (int found = members, assumed = 0; found > 0 && found != assumed;) {
        assumed = found;
        found = 0;
        for (int i = 0; i < count; i++) {
            if (!is_tested_for(&cases[i], direction) ||
                (direction == VERDICT_FASTER && judgements[i].verdict == VERDICT_SLOWER))
                continue;

            judgements[i] = judge_at(&cases[i], ALPHA * assumed / members, count);
            if (direction == VERDICT_FASTER && judgements[i].verdict == VERDICT_SLOWER)
                judgements[i] = judge_at(&cases[i], ALPHA / members, count);
            found += judgements[i].verdict == direction;
        }
        found = found > 1 ? found : 1;
    }
}

void judge_cases(const TimeEvidence *cases, int count, Judgement *judgements)
{
    for (int i = 0; i < count; i++)
        judgements[i] = judge_case(&cases[i], count);

    judge_direction(cases, count, VERDICT_SLOWER, judgements);
    judge_direction(cases, count, VERDICT_FASTER, judgements);
}

Judgement judge_mean(const TimeEvidence *cases, int count, double threshold, int among)
{
    Summary *parts = memory_alloc(count, sizeof *parts);
    TimeEvidence mean = {
        .threshold = threshold, .usual = summary_one, .screened = summary_none, .at_floor = true};
    Summary drift = summary_one;
    bool all_fresh = true;
    int found = 0;

    FOR_EACH (const TimeEvidence, evidence, cases, count)
        all_fresh &= isnan(evidence->reading) || evidence->screened.count == 0 ||
                     evidence->fresh.count > evidence->screened.count;

    FOR_EACH (const TimeEvidence, evidence, cases, count) {
        if (isnan(evidence->reading))
            continue;

        Summary *part = &parts[found++];
        *part = all_fresh || evidence->screened.count == 0 ? evidence->fresh : evidence->part;
        mean.at_floor &= evidence->at_floor;

        /* What moves all the times together does not average out. */
        if (evidence->drifts) {
            drift.error += part->error;
            drift.degrees = part->degrees < drift.degrees ? part->degrees : drift.degrees;
            part->error = 0;
        }
    }

    drift.error /= fmax(found, 1);
    mean.fresh = summary_difference(summary_mean(parts, found), drift);
    mean.reading = mean.fresh.center;
    free(parts);
    return judge_case(&mean, among);
}

Judgement judge_excused(Judgement excused, double change, double threshold)
{
    if (reads_far_slower(change, threshold))
        excused.reason = REASON_UNCONFIRMED;
    return excused;
}

bool judge_has_recovered(const TimeEvidence *evidence, double bad_level)
{
    const double change = evidence->reading - evidence->usual.center;
    const double allowed = fmax(log1p(evidence->threshold), 2 * evidence->fresh.error);

    return change <= allowed && !(change > (bad_level - evidence->usual.center) / 2);
}
