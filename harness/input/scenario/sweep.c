#include "harness/input/scenario/sweep.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

const char *const range_keys[] = {"from", "to", "step", "factor", NULL};

static bool read_bound(const Document *document, const Param *param, const cJSON *range,
                       const char *key, double *bound)
{
    const cJSON *value = json_get(range, key);
    const bool limited = param->type == PARAM_INT || param->type == PARAM_REAL;

    if (!value)
        return json_problem(document, range, "a range needs \"%s\"", key);
    if (param->type == PARAM_INT)
        return json_to_whole(document, value, param->min, param->max, bound);
    return json_to_number(document, value, limited ? param->min : -FLT_MAX,
                          limited ? param->max : FLT_MAX, bound);
}

static void read_range(const Document *document, const Param *param, const cJSON *range, Axis *axis)
{
    double to = 0;

    if (!param_takes_range(param)) {
        json_problem(document, range, "\"%s\" is not a number, so it takes a list and not a range",
                     axis->key);
        return;
    }

    json_known_keys(document, range, range_keys);
    const cJSON *step = json_get(range, "step");
    const cJSON *factor = json_get(range, "factor");
    bool valid = read_bound(document, param, range, "from", &axis->from);

    axis->whole = param->type == PARAM_INT;
    valid &= read_bound(document, param, range, "to", &to);
    if (!step == !factor)
        valid = json_problem(document, range, "a range needs either \"step\" or \"factor\"");
    else if (factor)
        valid &= json_to_number(document, factor, 1.001, 1e9, &axis->factor);
    else if (axis->whole)
        valid &= json_to_whole(document, step, 1, 1e9, &axis->step);
    else
        valid &= json_to_number(document, step, 1e-15, 1e15, &axis->step);

    if (!valid)
        return;
    if (to < axis->from)
        json_problem(document, range, "\"to\" is less than \"from\"");
    else if (factor && axis->from <= 0)
        json_problem(document, range, "a range by factor must start above 0");
    else
        axis->count = 1 + floor(1e-9 + (factor ? (log(to) - log(axis->from)) / log(axis->factor)
                                               : (to - axis->from) / axis->step));
}

static void read_axis(const Document *document, const Param *param, cJSON *member, Axis *axis)
{
    int count = 0;

    *axis = (Axis){.key = member->string, .count = 1};
    if (cJSON_IsObject(member)) {
        read_range(document, param, member, axis);
        return;
    }
    if (!json_expect(document, member, JSON_ARRAY))
        return;

    /* A list beyond the limit is only counted. */
    axis->count = cJSON_GetArraySize(member);
    for (cJSON *value = member->child;
         value && count < MAX_CASES && !problems_full(document->problems); value = value->next) {
        param_settle_value(document, param, value);
        *ARENA_PUSH(document->arena, axis->values, count) = value;
    }
    if (axis->count == 0)
        json_problem(document, member, "the list of \"%s\" is empty", axis->key);
}

/* A key that is set in two places would make one of them a silent lie. */
static void refuse_overlap(const Document *document, const cJSON *object, const cJSON *other,
                           const char *other_name)
{
    for (const cJSON *member = object->child; member; member = member->next) {
        if (json_get(other, member->string))
            json_key_problem(document, member, "\"%s\" is also set in \"%s\"", member->string,
                             other_name);
    }
}

static void read_axes(const Document *document, const Workload *workload, const cJSON *root,
                      Sweep *sweep)
{
    const cJSON *axes = json_optional(document, root, "sweep", JSON_OBJECT);
    if (!axes)
        return;
    if (cJSON_GetArraySize(axes) > MAX_PARAMS_IN_OBJECT) {
        json_problem(document, axes, "more parameters than the limit of %d", MAX_PARAMS_IN_OBJECT);
        return;
    }

    for (cJSON *member = axes->child; member; member = member->next) {
        const Param *param = param_settle_key(document, workload, axes, member);
        if (param)
            read_axis(document, param, member,
                      ARENA_PUSH(document->arena, sweep->axes, sweep->axis_count));
    }
    refuse_overlap(document, axes, json_get(root, "params"), "params");
}

static double combinations(const Sweep *sweep)
{
    double count = sweep->listed_count ? sweep->listed_count : 1;

    for (int i = 0; i < sweep->axis_count; i++)
        count *= sweep->axes[i].count;
    return count;
}

static void verify_names(const Document *document, const Sweep *sweep, const cJSON *root)
{
    const cJSON *const misplaced[] = {json_get(json_get(root, "params"), name_param.name),
                                      json_get(json_get(root, "sweep"), name_param.name)};

    for (int i = 0; i < COUNT_OF(misplaced); i++) {
        if (misplaced[i])
            json_key_problem(document, misplaced[i], "only an entry of \"cases\" has a name");
    }
    for (int i = 0; i < sweep->listed_count; i++) {
        const cJSON *name = json_get(sweep->listed[i], name_param.name);

        if (!name != !json_get(sweep->listed[0], name_param.name))
            json_problem(document, sweep->listed[i],
                         "either every entry of \"cases\" has a name, or none");
        else if (name && cJSON_IsString(name) && !*name->valuestring)
            json_problem(document, name, "the name is empty");
    }
}

Sweep sweep_read(const Document *document, const Workload *workload, const cJSON *root)
{
    const cJSON *cases = json_optional(document, root, "cases", JSON_ARRAY);
    const cJSON *item = NULL;
    Sweep sweep = {0};

    read_axes(document, workload, root, &sweep);

    if (cases && !cases->child)
        json_problem(document, cases, "the list of \"cases\" is empty");
    cJSON_ArrayForEach (item, cases) {
        if (params_settle(document, workload, item))
            refuse_overlap(document, item, json_get(root, "sweep"), "sweep");
        *ARENA_PUSH(document->arena, sweep.listed, sweep.listed_count) = item;
    }

    verify_names(document, &sweep, root);
    if (combinations(&sweep) > MAX_CASES)
        json_problem(document, sweep.axis_count ? json_get(root, "sweep") : cases,
                     "this makes %.15g cases, more than the limit of %d", combinations(&sweep),
                     MAX_CASES);
    return sweep;
}

int sweep_count(const Sweep *sweep)
{
    return (int)combinations(sweep);
}

static double range_value(Arena *arena, const Axis *axis, int index)
{
    const double value =
        axis->factor > 0 ? axis->from * pow(axis->factor, index) : axis->from + axis->step * index;
    if (axis->whole)
        return round(value);

    /* So that 0.1 + 2 * 0.1 is 0.3, and -0.3 + 3 * 0.1 is 0. */
    return fabs(value) < axis->step * 1e-9 ? 0 : strtod(arena_printf(arena, "%.12g", value), NULL);
}

cJSON *sweep_combination(Arena *arena, const Sweep *sweep, int index)
{
    int span = sweep_count(sweep) / (sweep->listed_count ? sweep->listed_count : 1);
    cJSON *values =
        params_merged(arena, sweep->listed_count ? sweep->listed[index / span] : NULL, NULL);

    FOR_EACH (const Axis, axis, sweep->axes, sweep->axis_count) {
        index %= span;
        span /= (int)axis->count;

        if (axis->values)
            json_add_copy(values, axis->key, axis->values[index / span]);
        else
            json_add_number(values, axis->key, range_value(arena, axis, index / span));
    }
    return values;
}

const cJSON *sweep_variant(const Sweep *sweep, const char *name)
{
    for (int i = 0; name && i < sweep->listed_count; i++) {
        if (text_equal(json_get_text(sweep->listed[i], name_param.name), name))
            return sweep->listed[i];
    }
    return NULL;
}

cJSON *sweep_distinguishing(Arena *arena, const Sweep *sweep, const cJSON *combination)
{
    const cJSON *name = json_get(combination, name_param.name);
    cJSON *values = params_merged(arena, name ? NULL : combination, NULL);

    json_add_copy(values, name_param.name, name);
    for (int i = 0; name && i < sweep->axis_count; i++)
        json_add_copy(values, sweep->axes[i].key, json_get(combination, sweep->axes[i].key));
    return values;
}
