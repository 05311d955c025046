/* Parameter values as JSON: checked against a workload's table, and put in one spelling. */
#ifndef HARNESS_INPUT_SCENARIO_PARAMS_H
#define HARNESS_INPUT_SCENARIO_PARAMS_H

#include "bench/workload.h"
#include "harness/io/json.h"

enum {
    MAX_PARAMS_IN_OBJECT = 64,
    MAX_MEMBER_NAME_BYTES = 128,
    MAX_VALUE_BYTES = 1024
};

/* The parameters of every workload that draws for itself, width and height, as they are stored in a
 * Stage. */
extern const Param stage_params[];

/* The name of a variant, which goes with its parameters as if it were one. */
extern const Param name_param;

const Workload *workload_find(Registry registry, const char *name);

/* The workload's parameters, then stage_params, by index; NULL after the last. */
const Param *param_at(const Workload *workload, int index);
bool param_is_family(const Param *param);
bool param_is_file(const Param *param);
bool param_takes_range(const Param *param);

/* The parameter that a key means, in any case and with spaces around it; or NULL. */
const Param *param_find(const Workload *workload, const char *key);

/* The names of a choice parameter's values, ended by NULL. */
const char **param_choice_names(Arena *arena, const Param *param);

/* Its default, or NULL if it has none. */
cJSON *param_default(Arena *arena, const Param *param);

/* Each of these rewrites part of a document in place to its one spelling, as "256" to 256, or
 * adds a problem. They take a member's key; a value; and a whole object of values. */
const Param *param_settle_key(const Document *document, const Workload *workload,
                              const cJSON *object, cJSON *member);
bool param_settle_value(const Document *document, const Param *param, cJSON *value);
bool params_settle(const Document *document, const Workload *workload, const cJSON *object);

/* A settled value as it appears in a case id. */
const char *param_value_text(Arena *arena, const cJSON *value);

/* Whether `params` has every value that `selector` has. A NULL selector asks for nothing. */
bool params_match(const cJSON *params, const cJSON *selector);

/* Those of `base`, replaced and extended by those of `overrides`. Either may be NULL. */
cJSON *params_merged(Arena *arena, const cJSON *base, const cJSON *overrides);

#endif
