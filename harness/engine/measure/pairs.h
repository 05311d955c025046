/* Gives a screening real pairs of workers, and tells the user how it goes. */
#ifndef HARNESS_ENGINE_MEASURE_PAIRS_H
#define HARNESS_ENGINE_MEASURE_PAIRS_H

#include "harness/engine/measure/schedule.h"
#include "harness/engine/screening/screening.h"

typedef struct PairedSides {
    Measurement sides[2]; /* the ratio is the second's time over the first's */
    Group group;
} PairedSides;

typedef struct Pairs {
    Scheduler *scheduler;
    Screening screening; /* but for its source */
    PairedSides *items;  /* one for each of its cases; the caller sets their `sides` */
    double seconds;      /* of samples, for each side in each pair */
    bool counts_pairs;   /* the budget is in pairs, and not in seconds */

    /* Are called around each case's first pair. May be NULL. */
    void (*before_first)(void *context, PairedSides *item);
    void (*after_first)(void *context, PairedSides *item);
    void *context;

    double counted_until; /* the time up to which the budget has been charged */
} Pairs;

/* What each side of a pair samples for, unless the user says. Pairs differ by more than their
 * rounds do, so it is about as long as it takes to start one. */
#define PAIR_SECONDS 0.08

/* Runs the screening. Returns what it could have seen, as sensitivity_of does. */
double pairs_measure(Pairs *pairs);

#endif
