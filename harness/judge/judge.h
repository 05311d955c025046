/* The only code that calls a time slower, faster or the same. `ab`, `compare`, a night and `history
 * check` each gather evidence in their own way, and bring it here. */
#ifndef HARNESS_JUDGE_JUDGE_H
#define HARNESS_JUDGE_JUDGE_H

#include "harness/judge/judgement.h"
#include "harness/stats/summary.h"

enum {
    FEWEST_IN_BASELINE = 3, /* two pairs of workers can agree by luck */
    FEWEST_FRESH = 6,       /* to clear a suspect: the fewest of which a stray one is trimmed */
};

/* What is known of a case. Its figures are logarithms: of its ratio, or in a history of its time.
 */
typedef struct TimeEvidence {
    double threshold; /* the smallest change that matters, as a fraction */
    Summary usual;    /* if nothing has changed: summary_one, a baseline, or summary_none */
    bool in_history;  /* `usual` is from earlier runs */

    Summary fresh;    /* values that did not choose it; only these can prove a change */
    Summary screened; /* those that it got whatever they read */
    Summary part;     /* the same, as a part of a mean */
    double reading;   /* the middle of its fresh values, or else of all; NaN if it has none */

    Verdict suspected; /* slower or faster, if the values before the fresh ones looked so */
    bool at_floor;     /* a change could not have shown */
    bool drifts;       /* its error is the machine's drift, which moves all cases together */
} TimeEvidence;

/* One of `among` cases, on its own. Its id is left to the caller. */
Judgement judge_case(const TimeEvidence *evidence, int among);

/* Cases that were measured together. If none has changed, the chance that any is called slower is
 * at most ALPHA, even at a threshold of 0. Where many have, that is the share of such verdicts that
 * may be false (Benjamini and Hochberg), so that real changes do not hide each other. */
void judge_cases(const TimeEvidence *cases, int count, Judgement *judgements);

/* The geometric mean of those that have a reading, from values that nothing has selected. It is
 * one of `among` means. */
Judgement judge_mean(const TimeEvidence *cases, int count, double threshold, int among);

/* For a case that has an excuse, and reads `change` above what it did before, as a logarithm. No
 * excuse covers one that reads far slower. */
Judgement judge_excused(Judgement excused, double change, double threshold);

/* Whether a series that has stepped from `evidence->usual` up to `bad_level` has come back. */
bool judge_has_recovered(const TimeEvidence *evidence, double bad_level);

#endif
