/* The cases of a suite, each measured by pairs of workers: what their pairs suggest. */
#ifndef HARNESS_ENGINE_SCREENING_PAIRED_H
#define HARNESS_ENGINE_SCREENING_PAIRED_H

#include "harness/judge/judge.h"

typedef struct PairedCase {
    Summary usual; /* its ratio if nothing has changed; without one it is never a suspect */
    double threshold;
    bool in_history;    /* its usual ratio is from earlier runs, and not simply 1 */
    bool stands_slower; /* from earlier runs, which makes it a suspect whatever it reads */

    /* The logarithms of its pairs' ratios. The first `screened` came whatever it read, those
     * after them because of what it read, and the last `fresh` are to judge it. */
    double *logs;
    int count;
    int screened;
    int fresh;
    double cost; /* of a pair */
    bool failed;
    bool at_floor;
    Summary rounds; /* of its only pair, if that is all that was asked for; else without a count */

    Verdict suspected; /* slower or faster, if its pairs before the fresh ones looked so */
    Judgement judgement;
} PairedCase;

bool paired_has_ratio(const PairedCase *paired);

/* Whether it has had fresh pairs enough for an interval. */
bool paired_is_confirmed(const PairedCase *paired);

TimeEvidence paired_evidence(const PairedCase *paired);

/* The standard deviation of a pair in a typical case, without the strays. Above 0. */
double paired_typical_deviation(const PairedCase *cases, int count);

/* A rough reading of all of a case's pairs. It steers the work, and proves nothing. */
typedef struct Guess {
    double change;    /* from the usual ratio, as a logarithm */
    double excess;    /* of its size over the threshold */
    double deviation; /* of a pair: its own, drawn towards the typical one while it has few */
    double error;     /* of the change, from its own pairs */
} Guess;

Guess paired_guess(const PairedCase *paired, double typical_deviation);

/* How many fresh pairs give a 95% interval of plus and minus `margin`. */
int pairs_for_margin(double deviation, double margin);

/* Gives each case its judgement. */
void paired_judge(PairedCase *cases, int count);

#endif
