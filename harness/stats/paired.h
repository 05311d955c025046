/* The cases of a suite, each measured by pairs of workers: what their pairs suggest, and what they
 * prove. */
#ifndef HARNESS_STATS_PAIRED_H
#define HARNESS_STATS_PAIRED_H

#include "harness/stats/change.h"

typedef struct PairedCase {
    Summary usual; /* its ratio if nothing has changed; without one it is never a suspect */
    double threshold;
    bool stands_slower; /* from earlier runs, which makes it a suspect whatever it reads */

    /* The logarithms of its pairs' ratios. The first `screened` came whatever it read, those
     * after them because of what it read, and the last `fresh` are to judge it. */
    double *logs;
    int count;
    int screened;
    int fresh;
    double cost; /* of a pair */
    bool failed;

    Change suspected; /* slower or faster, if its pairs before the fresh ones looked so */
    Change verdict;
    Estimate ratio; /* that the verdict rests on */
} PairedCase;

bool paired_has_ratio(const PairedCase *paired);

/* Whether its usual ratio is a history's, which then has the say on a step, and not simply 1. */
bool paired_has_baseline(const PairedCase *paired);

/* Whether it has had fresh pairs enough for an interval. */
bool paired_is_confirmed(const PairedCase *paired);
Summary paired_fresh(const PairedCase *paired);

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

/* Gives each case its ratio and verdict. Only fresh pairs can make one slower or faster.
 *
 * If no case has changed, the chance that any is called slower is at most ALPHA, even at a
 * threshold of 0. Where many have, that is the share of such verdicts that may be false (Benjamini
 * and Hochberg), so that real changes do not hide each other. */
void paired_judge(PairedCase *cases, int count);

/* The geometric mean of those that have a ratio, from pairs that nothing has selected. */
Summary paired_mean(const PairedCase *cases, int count);

#endif
