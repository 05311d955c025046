/* Measures two configurations of each case against each other, in turns. */
#ifndef HARNESS_TRACK_DUEL_H
#define HARNESS_TRACK_DUEL_H

#include "harness/measure/discover.h"
#include "harness/measure/stopping.h"
#include "harness/scenario/plan.h"
#include "harness/track/comparison.h"

typedef struct DuelSide {
    const Device *device;
    const Setup *setups; /* one for each case of the plan */
} DuelSide;

/* Adds each case to the comparison, until an interrupt. The budget is for both sides together. */
void duels_run(const Plan *plan, const DuelSide *sides, const Budget *budget,
               Comparison *comparison);

#endif
