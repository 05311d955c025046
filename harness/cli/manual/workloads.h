/* The workloads as their parameter tables describe them. */
#ifndef HARNESS_CLI_MANUAL_WORKLOADS_H
#define HARNESS_CLI_MANUAL_WORKLOADS_H

#include "harness/input/scenario/params.h"
#include "harness/io/table.h"

/* A row for each parameter of a table, and one for each of its choices. */
Table params_table(Arena *arena, const Param *params);

void workload_to_json(Arena *arena, cJSON *json, const Workload *workload);

/* The page docs/workloads.md. */
void workload_reference(Text *out, Registry registry);

#endif
