/* Measures two configurations of each case against each other. */
#ifndef HARNESS_ENGINE_AB_H
#define HARNESS_ENGINE_AB_H

#include "harness/engine/launch/discover.h"
#include "harness/engine/measure/stopping.h"
#include "harness/engine/screening/screening.h"
#include "harness/input/scenario/plan.h"
#include "harness/judge/comparison.h"

typedef struct AbSide {
    const Device *device;
    const Plan *plan;    /* its cases stand for A's, one by one, and A's ids are used */
    const Setup *setups; /* one for each case of the plan */
} AbSide;

typedef struct AbJob {
    AbSide sides[2];
    const CaseRule *case_rules; /* one for each case of the plan */
    const Budget *budget;
    ScreeningRules rules;
    bool counts_pairs;      /* the rules' budget is in pairs, and not in seconds */
    double pair_seconds;    /* of samples, for each side in each pair */
    double spent_seconds;   /* of the budget, before the first pair */
    bool compares_pictures; /* and says how they differ, where the scenario does not forbid it */
} AbJob;

/* The indexes of the cases that are to be measured. Where both sides replace a swept value, several
 * cases come to the same pair, which counts once. The arena owns the list. */
typedef struct AbCases {
    int *indexes;
    int count;
} AbCases;

AbCases ab_cases(Arena *arena, const AbSide *sides);

/* Measures them until an interrupt or a problem, and adds what it has to the comparison. */
void ab_measure(const AbJob *job, AbCases cases, Comparison *comparison, Problems *problems);

#endif
