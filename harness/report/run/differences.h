/* What differs between the two sides of a claim, as far as it was measured. It states no cause. */
#ifndef HARNESS_REPORT_RUN_DIFFERENCES_H
#define HARNESS_REPORT_RUN_DIFFERENCES_H

#include "harness/io/table.h"
#include "harness/report/run/scenario_results.h"

typedef struct Difference {
    const char *key; /* as a quantity: "pass.maps", "metric.vertices", "submit_ms" */
    const char *words;
    double values[2]; /* of the claim's `slower` and `faster` */
} Difference;

typedef struct Differences {
    const char *sentence; /* NULL if the claim has no two sides that are ok */
    const char *sides[2];
    Difference *items;
    int count;
} Differences;

/* `ratio` is the measured cost of `slower` over that of `faster`. */
Differences claim_differences(Arena *arena, const Outline *outline, const Claim *claim,
                              const Part *part, double ratio);

Table differences_table(Arena *arena, const Differences *differences);

/* In the scenario's words, what one side of a ratio has that the other has not. */
const char *side_label(Arena *arena, const Outline *outline, const cJSON *own, const cJSON *other);

#endif
