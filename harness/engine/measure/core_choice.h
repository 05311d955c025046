/* The core on which a run's samples start. */
#ifndef HARNESS_ENGINE_MEASURE_CORE_CHOICE_H
#define HARNESS_ENGINE_MEASURE_CORE_CHOICE_H

#include <stdbool.h>

/* Start with only `steady` set. */
typedef struct CoreChoice {
    bool steady; /* keep to one core for as long as it is quiet; else follow the scheduler's */
    bool chosen;
    int core;
    int disturbed_in_a_row;
} CoreChoice;

/* The core for the next round. */
int core_choose(CoreChoice *choice);

#endif
