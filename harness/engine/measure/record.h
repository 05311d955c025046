/* Measures a plan into a run, and saves that as it goes. */
#ifndef HARNESS_ENGINE_MEASURE_RECORD_H
#define HARNESS_ENGINE_MEASURE_RECORD_H

#include "harness/engine/launch/discover.h"
#include "harness/engine/measure/stopping.h"
#include "harness/engine/screening/screening.h"
#include "harness/input/scenario/plan.h"

/* A second driver, beside which each case is measured. */
typedef struct Reference {
    const Device *device; /* NULL for none */
    bool is_screened;     /* else a case gets only the pairs of the run itself */
    ScreeningRules rules; /* the budget is in seconds, for the whole run */

    /* What is known of a case's ratio to it beforehand. The case has no pairs yet. */
    PairedCase (*expect)(const void *context, const Run *run, const CaseResult *result);
    const void *context;
} Reference;

typedef struct Job {
    const Plan *plan;
    const Device *device;
    const Budget *budget;
    Reference reference;
} Job;

/* Measures the cases that `run` does not hold yet, and adds them to it: a case is on disk by the
 * time it is announced. After an interrupt the run is left incomplete. Returns false if something
 * could not be written. */
bool record_run(const Job *job, Run *run, Problems *problems);

#endif
