/* The fixed part is scenario.schema.json. This adds what comes from the parameter tables. */
#include "harness/cli/manual/schema.h"

#include "base/embedded.h"
#include "harness/input/scenario/params.h"

static cJSON *add_reference(cJSON *parent, const char *key, const char *target)
{
    cJSON *schema = json_add_object(parent, key);

    json_add_text(schema, "$ref", target);
    return schema;
}

static void describe_value(Arena *arena, cJSON *schema, const Param *param)
{
    static const char *const types[] = {
        [PARAM_INT] = "\"integer\"",
        [PARAM_REAL] = "\"number\"",
        [PARAM_BOOL] = "\"boolean\"",
        [PARAM_CHOICE] = "\"string\"",
        [PARAM_SOURCE] = "\"string\"",
        [PARAM_IMAGE] = "\"string\"",
        [PARAM_DEFINES] = "[\"string\", \"number\", \"boolean\"]",
        [PARAM_UNIFORMS] = "[\"number\", \"boolean\", \"array\"]",
        [PARAM_TEXTURES] = "\"string\"",
        [PARAM_SHADERTOY] = "\"string\"",
        [PARAM_CHOICES] = "\"string\"",
        [PARAM_MESH] = "\"string\"",
        [PARAM_TRACE] = "\"string\"",
        [PARAM_COMMAND] = "\"string\"",
        [PARAM_DATA] = "\"string\"",
        [PARAM_NAME] = "\"string\"",
    };

    json_add_text(schema, "description", param->help);
    json_add_copy(schema, "type", json_adopt(arena, cJSON_Parse(types[param->type])));
    json_add_copy(schema, "default", param_default(arena, param));

    if (param->type == PARAM_INT || param->type == PARAM_REAL) {
        json_add_number(schema, "minimum", param->min);
        json_add_number(schema, "maximum", param->max);
    }

    cJSON *choices = param->choices ? json_add_array(schema, "enum") : NULL;
    for (const Choice *choice = param->choices; choice && choice->name; choice++)
        json_add_text(choices, NULL, choice->name);
}

static void describe_axis(Arena *arena, cJSON *schema, const Param *param)
{
    cJSON *forms = json_add_array(schema, "anyOf");
    cJSON *list = json_add_object(forms, NULL);

    json_add_text(list, "type", "array");
    json_add_number(list, "minItems", 1);
    describe_value(arena, json_add_object(list, "items"), param);
    if (param_takes_range(param))
        add_reference(forms, NULL, "#/definitions/range");
}

static const char *key_pattern(Arena *arena, const Param *family)
{
    static const char identifier[] = "[A-Za-z_][A-Za-z0-9_]*";

    return arena_printf(arena, "^%s\\.%s%s$", family->name, identifier,
                        family->type == PARAM_DEFINES
                            ? ""
                            : arena_printf(arena, "(\\.%s|\\[[0-9]+\\])*", identifier));
}

static void describe_object(Arena *arena, cJSON *schema, const Workload *workload,
                            void (*describe)(Arena *, cJSON *, const Param *))
{
    cJSON *properties = json_add_object(schema, "properties");
    cJSON *patterns = json_add_object(schema, "patternProperties");
    const Param *param = NULL;

    json_add_text(schema, "type", "object");
    json_add_bool(schema, "additionalProperties", false);
    if (describe == describe_value)
        describe(arena, json_add_object(properties, name_param.name), &name_param);
    for (int i = 0; (param = param_at(workload, i)); i++) {
        if (param_is_family(param))
            describe(arena, json_add_object(patterns, key_pattern(arena, param)), param);
        else
            describe(arena, json_add_object(properties, param->name), param);
    }
}

static void add_rule(Arena *arena, cJSON *rule, cJSON *definitions, const Workload *workload)
{
    const char *name = arena_printf(arena, "%s-params", workload->name);
    const char *target = arena_printf(arena, "#/definitions/%s", name);
    cJSON *condition = json_add_object(rule, "if");
    cJSON *properties = json_add_object(json_add_object(rule, "then"), "properties");

    json_add_text(json_add_object(json_add_object(condition, "properties"), "workload"), "const",
                  workload->name);
    json_add_text(json_add_array(condition, "required"), NULL, "workload");

    describe_object(arena, json_add_object(definitions, name), workload, describe_value);
    describe_object(arena, json_add_object(properties, "sweep"), workload, describe_axis);
    add_reference(properties, "params", target);
    add_reference(properties, "baseline", target);
    add_reference(json_add_object(properties, "cases"), "items", target);
    add_reference(json_add_object(properties, "frames"), "items", target);
}

cJSON *scenario_schema(Arena *arena, Registry registry)
{
    cJSON *root =
        json_adopt(arena, cJSON_Parse(embedded_text("harness/cli/manual", "scenario.schema.json")));
    cJSON *names = json_add_array(
        cJSON_GetObjectItem(cJSON_GetObjectItem(root, "properties"), "workload"), "enum");
    cJSON *rules = json_add_array(root, "allOf");

    for (; *registry; registry++) {
        json_add_text(names, NULL, (*registry)->name);
        add_rule(arena, json_add_object(rules, NULL), cJSON_GetObjectItem(root, "definitions"),
                 *registry);
    }
    return root;
}
