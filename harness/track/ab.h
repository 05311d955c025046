/* Measures two configurations of each case against each other, in turns. */
#ifndef HARNESS_TRACK_AB_H
#define HARNESS_TRACK_AB_H

#include "harness/measure/discover.h"
#include "harness/measure/stopping.h"
#include "harness/scenario/plan.h"
#include "harness/track/comparison.h"

typedef struct AbSide {
    const Device *device;
    const Plan *plan;    /* the same cases on both sides, but for two shaders; A's ids are used */
    const Setup *setups; /* one for each case of the plan */
} AbSide;

typedef struct AbJob {
    AbSide sides[2];
    const Budget *budget;   /* its time is for both sides together */
    bool compares_pictures; /* and says how they differ, where the scenario does not forbid it */
} AbJob;

/* Adds each case to the comparison, until an interrupt or a problem. */
void ab_measure(const AbJob *job, Comparison *comparison, Problems *problems);

#endif
