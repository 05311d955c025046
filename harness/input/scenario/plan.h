/* The cases that a command line asks for. */
#ifndef HARNESS_INPUT_SCENARIO_PLAN_H
#define HARNESS_INPUT_SCENARIO_PLAN_H

#include "harness/input/scenario/filters.h"
#include "harness/input/scenario/scenario.h"

/* All that says which work is done. */
typedef struct Setup {
    const cJSON *params;    /* every parameter's value */
    const cJSON *defaulted; /* list of the keys that have their default */
    const char *digest;     /* of the user's files, or NULL */
    const cJSON *files;     /* the digest of each, or NULL */
} Setup;

typedef struct Case {
    const char *id;
    const Scenario *scenario;
    Setup setup;
    int combination;       /* in the scenario's sweep */
    const cJSON *settings; /* from --set; may be NULL */
    bool claimed;          /* a claim about time rests on it */

    /* Cases with the same number are compared directly, and take their turns side by side; */
    int rivals;
    /* are rivals or share a claim, and take the same rounds; */
    int group;
    /* are compared in any way, and stay in one shard; */
    int family;
    /* have to draw the same picture, if the scenario asks for that. */
    int picture;
} Case;

/* From a scenario's name, the keys of `combination`, and what `values` has for those. */
const char *case_id(Arena *arena, const char *name, const cJSON *combination, const cJSON *values);

/* Whether it is a trace or a live program. */
bool case_runs_program(const Case *planned);

typedef struct Plan {
    Scenarios scenarios;
    Case *cases; /* scenario by scenario */
    int case_count;
    const char *digest; /* of a shard: tells the whole that it is a part of */
} Plan;

typedef struct Selection {
    Filters filters;
    Names sets; /* KEY=VALUE */
    int shard;  /* from 1; 0 for everything */
    int shard_count;
    bool filters_may_miss;
} Selection;

/* The arena owns the plan. It is good only if no problem was added. */
Plan plan_build(Arena *arena, Scenarios scenarios, const Selection *selection, Problems *problems);

/* One setup for each case of the plan, with further KEY=VALUE settings from the option `option`. */
Setup *plan_vary(Arena *arena, const Plan *plan, Names sets, const char *option,
                 Problems *problems);

#endif
