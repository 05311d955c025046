/* A JSON Schema (draft 7) of scenario files in their plain spelling, for editors. */
#ifndef HARNESS_CLI_MANUAL_SCHEMA_H
#define HARNESS_CLI_MANUAL_SCHEMA_H

#include "bench/workload.h"
#include "harness/io/json.h"

cJSON *scenario_schema(Arena *arena, Registry registry);

#endif
