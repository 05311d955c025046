/* How likely each case of a screening is to have changed, and how many fresh pairs each is to get.
 */
#ifndef HARNESS_ENGINE_SCREENING_SUSPECTS_H
#define HARNESS_ENGINE_SCREENING_SUSPECTS_H

#include "harness/engine/screening/paired.h"

enum {
    FAIR_FRESH = 12, /* what a plain suspect is owed */
};

typedef struct Suspect {
    PairedCase *paired;
    Guess guess;
    double chance;   /* that it has changed by more than the threshold */
    bool stands_out; /* it has almost surely changed, unless its pairs are all strays */
    int pairs;       /* fresh ones that it needs to prove that, or is to get */
} Suspect;

typedef struct SuspectRules {
    double typical_deviation;
    double precision;
    int among; /* cases, of which one is expected to have changed */
    bool all;  /* every case is confirmed, to the precision */
} SuspectRules;

/* The case has a ratio and a usual one. */
Suspect suspect_of(PairedCase *paired, const SuspectRules *rules);

/* Whether it has almost surely changed. */
bool suspect_is_plain(const Suspect *suspect);

/* Of one pair for each plain suspect. */
double suspects_cost_of_plain(const Suspect *suspects, int count);

/* Shares out `left` of the budget. Keeps those that get any pairs, and returns how many. One that
 * stands out is `suspected` even if it gets none. */
int suspects_plan(Suspect *suspects, int count, const SuspectRules *rules, double left);

#endif
