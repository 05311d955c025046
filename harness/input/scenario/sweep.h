/* A scenario's "cases" and "sweep": the combinations of parameter values that it asks for. */
#ifndef HARNESS_INPUT_SCENARIO_SWEEP_H
#define HARNESS_INPUT_SCENARIO_SWEEP_H

#include "harness/input/scenario/params.h"

enum {
    MAX_CASES = 10000
};

/* A list of values, or a range that is never expanded ahead of need. */
typedef struct Axis {
    const char *key;
    double count;
    const cJSON **values; /* NULL for a range */
    double from;
    double step;   /* either this */
    double factor; /* or this is 0 */
    bool whole;
} Axis;

typedef struct Sweep {
    const cJSON **listed; /* the objects of "cases" */
    int listed_count;
    Axis *axes;
    int axis_count;
} Sweep;

/* The keys of a range, ended by NULL. */
extern const char *const range_keys[];

/* Settles and reads both keys of the scenario `root`. Too many cases is a problem. */
Sweep sweep_read(const Document *document, const Workload *workload, const cJSON *root);

/* How many combinations there are, and one of them as an object of the swept values. The last
 * axis varies fastest. */
int sweep_count(const Sweep *sweep);
cJSON *sweep_combination(Arena *arena, const Sweep *sweep, int index);

/* The entry of "cases" that has this name, or NULL. */
const cJSON *sweep_variant(const Sweep *sweep, const char *name);

/* What tells a combination from the others: all of it, or its name and the values of the axes. */
cJSON *sweep_distinguishing(Arena *arena, const Sweep *sweep, const cJSON *combination);

#endif
