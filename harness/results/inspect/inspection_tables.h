/* Inspections as tables. Each has no cells if there is nothing to show. */
#ifndef HARNESS_RESULTS_INSPECT_INSPECTION_TABLES_H
#define HARNESS_RESULTS_INSPECT_INSPECTION_TABLES_H

#include "harness/io/table.h"
#include "harness/results/inspect/inspection.h"

typedef struct InspectedCase {
    const char *label;
    const Inspection *inspection;
    double ms; /* NaN if it was not timed */
} InspectedCase;

typedef struct InspectedCases {
    InspectedCase *items;
    int count;
    const char *time_heading; /* NULL if none was timed */
} InspectedCases;

/* A row for each shader that has figures. */
Table shaders_table(Arena *arena, InspectedCases cases);

/* A row for each case, and a column for each counter that is above 0 in one of them. */
Table counters_table(Arena *arena, InspectedCases cases);

/* A whole number with all its digits, any other with three, and NaN as a dash. */
const char *count_text(Arena *arena, double count);

/* What a reader of that table has to know of the device; NULL if nothing. */
const char *counters_caveat(Arena *arena, const cJSON *environment);

#endif
