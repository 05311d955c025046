/* Narrows a report to what the user has asked for. */
#ifndef HARNESS_REPORT_RUN_CHOICES_H
#define HARNESS_REPORT_RUN_CHOICES_H

#include "harness/input/scenario/filters.h"
#include "harness/report/run/scenario_results.h"

typedef struct ReportChoices {
    Filters filters;
    const char *published; /* part of a published series' name, or "none"; NULL for all */
    Renames *renames;
} ReportChoices;

/* Leaves out cases, with the claims that rest on them and the published figures beside them, and
 * gives the rest the user's names. Adds a problem for a choice that matches nothing. */
void results_choose(Arena *arena, GatheredResults *gathered, ReportChoices choices,
                    Problems *problems);

#endif
