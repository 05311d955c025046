/* The results of one scenario, across the runs of a report. */
#ifndef HARNESS_REPORT_RUN_SCENARIO_RESULTS_H
#define HARNESS_REPORT_RUN_SCENARIO_RESULTS_H

#include "harness/input/scenario/outline.h"
#include "harness/results/store.h"

/* One run's cases of the scenario. */
typedef struct Part {
    Run *run;
    const char *name; /* tells the run from the report's others */
    const CaseResult **cases;
    int case_count;
    const struct Part *whole; /* with those that a filter has left out; NULL if there is none */
} Part;

typedef struct ScenarioResults {
    Outline outline; /* from the first run that has the scenario */
    const cJSON *json;
    Part *parts; /* one for each run, in order */
    int part_count;
} ScenarioResults;

typedef struct GatheredResults {
    ScenarioResults *items;
    int count;
    Runs runs;
    const char **run_names;
} GatheredResults;

/* A scenario that sweeps other keys or makes other claims in a later run gets another scenario.
 * Cases whose scenario is not in their run get a plain one. The arena owns the result. */
GatheredResults results_gather(Arena *arena, Runs runs, Problems *problems);

/* The first case that matches, or NULL. */
const CaseResult *part_find(const Part *part, const cJSON *selector);

/* Whether its entry of "cases" has left out a key that another has, and so says nothing by it. */
bool case_is_silent_on(const CaseResult *result, const char *key);

/* A case's swept values in the scenario's words, after its run's name if there are several. */
const char *case_label(Arena *arena, const ScenarioResults *scenario, const Part *part,
                       const CaseResult *result);

/* The --set options of the run that changed this scenario, or NULL. */
const char *part_settings(Arena *arena, const Part *part);

/* For a graph's subtitle: what the runs, which have these names, were measured on. */
const char *results_hardware(Arena *arena, Runs runs, const char *const *names);

/* For a caption: the driver, the clock and the sampling of each run. */
const char *scenario_method(Arena *arena, const ScenarioResults *scenario);

/* Where the runs depart from the scenario, or from each other, in what they ask of a case. */
Names scenario_departures(Arena *arena, const ScenarioResults *scenario);

/* How a case was timed, such as "timer queries". */
const char *timing_words(const CaseResult *result);

#endif
