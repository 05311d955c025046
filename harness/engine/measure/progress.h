/* Tells the user how measuring goes: a line a case, and on a terminal the time that remains. */
#ifndef HARNESS_ENGINE_MEASURE_PROGRESS_H
#define HARNESS_ENGINE_MEASURE_PROGRESS_H

#include "harness/results/run.h"

typedef struct Progress {
    int total;
    int done;
    int workers; /* that are planned: the measure of the time that remains */
    int workers_done;
    double expected_seconds; /* for a worker, until some have been timed */
    double start_seconds;
    double drawn_seconds;
    double end_seconds; /* if a budget sets it; else 0 */
} Progress;

Progress progress_start(int total, int done, int workers, double expected_seconds);

/* For all the workers that are planned, at the pace so far. */
double progress_total_seconds(const Progress *progress);

/* Call it between turns only: a terminal that redraws takes a core from the sample. */
void progress_show(Progress *progress, const char *activity);

/* Says `if_ok` and its warnings, or else how it failed. progress_result gives its time for that. */
void progress_case(Progress *progress, const CaseResult *result, const char *if_ok);
void progress_result(Progress *progress, const CaseResult *result);

/* Says what the figures will come from: the renderer, whether it is software, and the clock. */
void progress_announce(const char *prefix, const Environment *environment);

#endif
