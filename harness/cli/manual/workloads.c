#include "harness/cli/manual/workloads.h"

static const char *const type_names[] = {
    [PARAM_INT] = "integer",
    [PARAM_REAL] = "number",
    [PARAM_BOOL] = "true or false",
    [PARAM_CHOICE] = "choice",
    [PARAM_SOURCE] = "text file",
    [PARAM_IMAGE] = "PNG or JPEG file",
    [PARAM_DEFINES] = "text or number",
    [PARAM_UNIFORMS] = "1 to 1024 numbers",
    [PARAM_TEXTURES] = "PNG or JPEG file",
    [PARAM_SHADERTOY] = "Shadertoy export",
    [PARAM_CHOICES] = "choice",
    [PARAM_MESH] = "OBJ, glTF or PLY file",
    [PARAM_TRACE] = "apitrace file",
    [PARAM_COMMAND] = "command",
    [PARAM_DATA] = "CSV or raw file",
};

static bool has_range(const Param *param)
{
    return param->type == PARAM_INT || param->type == PARAM_REAL;
}

static const char *key_of(Arena *arena, const Param *param)
{
    return param_is_family(param) ? arena_printf(arena, "%s.NAME", param->name) : param->name;
}

Table params_table(Arena *arena, const Param *params)
{
    Table table = {.arena = arena};

    table_column(&table, "Parameter", ALIGN_LEFT);
    table_column(&table, "Values", ALIGN_LEFT);
    table_column(&table, "Default", ALIGN_LEFT);
    table_column(&table, "Meaning", ALIGN_LEFT);

    for (const Param *param = params; param->name; param++) {
        table_text(&table, key_of(arena, param));
        table_text(&table, has_range(param)
                               ? arena_printf(arena, "%.15g to %.15g", param->min, param->max)
                           : param->choices ? ""
                                            : type_names[param->type]);
        table_text(&table, param_value_text(arena, param_default(arena, param)));
        table_text(&table, param->help);

        for (const Choice *choice = param->choices; choice && choice->name; choice++) {
            table_text(&table, "");
            table_text(&table, choice->name);
            table_text(&table, "");
            table_text(&table, choice->help ? choice->help : "");
        }
    }
    return table;
}

static void param_to_json(Arena *arena, cJSON *json, const Param *param)
{
    json_add_text(json, "name", key_of(arena, param));
    json_add_text(json, "type", type_names[param->type]);
    json_add_copy(json, "default", param_default(arena, param));
    json_add_text(json, "help", param->help);

    if (has_range(param)) {
        json_add_number(json, "min", param->min);
        json_add_number(json, "max", param->max);
    }

    cJSON *choices = param->choices ? json_add_array(json, "choices") : NULL;
    for (const Choice *choice = param->choices; choice && choice->name; choice++)
        json_add_text(choices, NULL, choice->name);
}

void workload_to_json(Arena *arena, cJSON *json, const Workload *workload)
{
    json_add_text(json, "name", workload->name);
    json_add_text(json, "summary", workload->summary);
    json_add_number(json, "revision", workload->revision);
    json_add_text(json, "needs", workload->needs);
    json_add_text(json, "check", workload->proof);

    cJSON *params = json_add_array(json, "params");
    for (int i = 0; param_at(workload, i); i++)
        param_to_json(arena, json_add_object(params, NULL), param_at(workload, i));
}

void workload_reference(Text *out, Registry registry)
{
    Arena arena = {0};
    const Table common = params_table(&arena, stage_params);

    text_add(out, "# Workloads\n\n`make docs` writes this page from the parameter tables. Every "
                  "workload but `trace` and `program` has these parameters:\n\n");
    table_render(out, &common, MARKUP_MARKDOWN);

    for (; *registry; registry++) {
        const Workload *workload = *registry;
        const Table table = params_table(&arena, workload->params);

        text_printf(out, "## %s\n\n", workload->name);
        if (workload->drawn_by == DRAWN_BY_WORKLOAD)
            text_printf(out, "![A frame of %s](images/%s.png)\n\n", workload->name, workload->name);
        text_printf(out, "%s.\n\n", workload->summary);
        table_render(out, &table, MARKUP_MARKDOWN);
        text_printf(out, "- Check: %s.\n", workload->proof);
        if (workload->needs)
            text_printf(out, "- Needs: %s.\n", workload->needs);
        text_printf(out, "- Revision: %d.\n%s", workload->revision, registry[1] ? "\n" : "");
    }
    arena_free(&arena);
}
