/* What a user should know of the conditions in which cases were measured. */
#ifndef HARNESS_ENGINE_MEASURE_WARNINGS_H
#define HARNESS_ENGINE_MEASURE_WARNINGS_H

#include "harness/engine/launch/gpus.h"
#include "harness/results/clocks.h"

/* Start from zero. */
typedef struct Conditions {
    FloorRemedy remedy; /* the caller's to set */
    int cases;
    int at_floor;
    int disturbed_cases;
    int spoiled_cases; /* of those, the ones that had to keep disturbed rounds */
    int noisy_cases;
} Conditions;

/* `figure` is what the case is wanted for: its time, or its ratio to another. */
void conditions_add(Conditions *conditions, const CaseResult *result, Estimate figure);

/* Adds a sentence for each thing that was amiss. */
void conditions_warn(Arena *arena, const Conditions *conditions, const Environment *environment,
                     Names *warnings);

#endif
