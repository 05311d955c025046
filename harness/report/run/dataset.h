/* A scenario's figures for one quantity, measured and published alike, ready to be laid out. */
#ifndef HARNESS_REPORT_RUN_DATASET_H
#define HARNESS_REPORT_RUN_DATASET_H

#include "harness/report/run/quantity.h"

/* A run, or one device of a paper. */
typedef struct Origin {
    const char *name;
    const Run *run; /* NULL if published */
} Origin;

typedef struct Datum {
    int origin;
    const cJSON *params;
    const CaseResult *result; /* NULL if published */
    Estimate figure;          /* NaN if the case has none */
} Datum;

typedef struct Dataset {
    Arena *arena;
    const ScenarioResults *scenario;
    Origin *origins; /* runs first */
    int origin_count;
    int measured_origins;
    Datum *data;
    int count;
} Dataset;

Dataset dataset_create(Arena *arena, const ScenarioResults *scenario, Quantity quantity);

/* The combinations of values that some keys take in a dataset, in the scenario's order. */
typedef struct Grouping {
    Names keys;
    const cJSON **examples; /* the parameters of one datum of each group */
    int count;
    int *group_of; /* for each datum */
    bool *stated;  /* by group and key: whether any of its data says something by that */
} Grouping;

Grouping dataset_group(const Dataset *dataset, Names keys);

/* Of one of its keys, by index. NULL where the group has none that means anything. */
const cJSON *group_value(const Grouping *grouping, int group, int key);

/* A group's values in the scenario's words. A bare number gets its key, where one is wanted. */
const char *group_label(const Dataset *dataset, const Grouping *grouping, int group);

#endif
