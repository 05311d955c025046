/* Made-up workers, for the real scheduling and judging code.
 *
 * A pair's noise has the tails of Student's t at 5 degrees of freedom, and one pair in twenty is
 * off by 5% to 30%. Each case also has an offset of 0.3% that lasts for a run. */
#ifndef TESTS_UNIT_MADE_UP_SUITE_H
#define TESTS_UNIT_MADE_UP_SUITE_H

#include "harness/engine/screening/screening.h"

enum {
    CASES = 200,
    PAIRS = 2400,
};

typedef struct Suite {
    Random random;
    double deviations[CASES];
    double truths[CASES]; /* logarithms */
    double costs[CASES];
    int events[SCREENING_CONFIRMS + 1];
    int pairs_before_warning;
    int pairs;
    double budget;
    bool may_grow;
    double first_cost; /* of a case's first pair in a run, as a multiple of a later one's */
    bool begun[CASES];
} Suite;

/* TRIAL_FACTOR multiplies them. */
int trials(int usual);

/* Prints the count, and returns the share. */
double report(const char *what, int hits, int count);

/* With deviations of 1% to 4% by case, and a budget of PAIRS, which all cost the same. */
Suite suite_of(int seed, double ratio);

/* Like sm4 on a noisy virtual machine, with its default budget in seconds. That buys a third as
 * many pairs, since a tenth of the cases cost half of the time. Deviations are 1.5% to 5%. */
Suite suite_like_sm4(int seed);

void set_truths(Suite *suite, double ratio, double offset);

/* One pair of a case. The context is a Suite. */
PairReading suite_measure(void *context, int index);

/* A new run of the first `count` cases, as for ab. */
Screening screening_of(Suite *suite, int count, double threshold);

#endif
