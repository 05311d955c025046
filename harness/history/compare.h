/* Compares finished runs, allowing for the drift between them. */
#ifndef HARNESS_HISTORY_COMPARE_H
#define HARNESS_HISTORY_COMPARE_H

#include "harness/history/history.h"
#include "harness/judge/comparison.h"

typedef struct CompareSpec {
    Runs sides[2]; /* repeated runs of the base, and of the new version; at least one each */
    double threshold;
    double drift;           /* the user's figure, or NaN */
    const History *history; /* may be NULL */
    Filters filters;
    CountLimit count_limit;
} CompareSpec;

/* A filter that matches nothing is a problem. */
Comparison runs_compare(Arena *arena, const CompareSpec *spec, Problems *problems);

#endif
