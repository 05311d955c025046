#include "harness/results/inspect/inspection.h"

#include <limits.h>
#include <math.h>
#include <string.h>

const char *const shader_kind_keys[] = {
    "vertex", "tess_control", "tess_evaluation", "geometry", "fragment", "compute", NULL};

const char *const figure_keys[] = {"registers", "code_bytes", "instructions", "spills", "waves"};
const char *const figure_words[] = {"registers", "code bytes", "instructions", "spills", "waves"};

const char *const counter_keys[] = {
    "vertices",
    "primitives",
    "vertex_invocations",
    "tess_control_patches",
    "tess_evaluation_invocations",
    "geometry_invocations",
    "geometry_primitives",
    "clipping_input_primitives",
    "clipping_output_primitives",
    "fragment_invocations",
    "compute_invocations",
    "overdraw",
    "vertices_per_primitive",
    "fragments_per_primitive",
};

const char *const counter_words[] = {
    "vertices submitted",          "primitives submitted",
    "vertex invocations",          "patches",
    "tessellated vertices",        "geometry invocations",
    "primitives emitted",          "primitives before clipping",
    "primitives after clipping",   "fragment invocations",
    "compute invocations",         "overdraw",
    "shaded vertices a primitive", "fragments a primitive",
};

BuiltShader shader_unknown(ShaderKind kind, const char *name, int program)
{
    return (BuiltShader){kind, name, program, {NAN, NAN, NAN, NAN, NAN}};
}

bool shader_has_figures(const BuiltShader *shader)
{
    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        if (!isnan(shader->figures[figure]))
            return true;
    }
    return false;
}

double inspection_counter(const Inspection *inspection, Counter counter)
{
    return inspection->counters ? inspection->counters[counter] : NAN;
}

static double share(double count, double among)
{
    return among > 0 ? json_figure(count / among) : NAN;
}

void counters_complete(double *counters, double pixels)
{
    const double fragments = counters[COUNTER_FRAGMENT_INVOCATIONS];

    counters[COUNTER_OVERDRAW] = share(fragments, pixels);
    counters[COUNTER_VERTICES_PER_PRIMITIVE] =
        share(counters[COUNTER_VERTEX_INVOCATIONS], counters[COUNTER_PRIMITIVES]);
    counters[COUNTER_FRAGMENTS_PER_PRIMITIVE] = share(fragments, counters[COUNTER_CLIPPING_OUTPUT]);
}

/* Over the shaders of one kind, or of all for SHADER_KINDS. A part would pass for the whole, so it
 * is NaN unless each has the figure. */
static double combined(BuiltShaders shaders, ShaderKind kind, ShaderFigure figure)
{
    double total = NAN;

    FOR_EACH (const BuiltShader, shader, shaders.items, shaders.count) {
        const double value = shader->figures[figure];

        if (kind != SHADER_KINDS && shader->kind != kind)
            continue;
        if (isnan(value))
            return NAN;

        if (figure == FIGURE_REGISTERS)
            total = fmax(total, value);
        else if (figure == FIGURE_WAVES)
            total = fmin(total, value);
        else
            total = fmax(total, 0) + value;
    }
    return total;
}

double inspection_metric(const Inspection *inspection, const char *name)
{
    ShaderKind kind = SHADER_KINDS;

    for (Counter counter = 0; counter < COUNTER_COUNT; counter++) {
        if (text_equal(name, counter_keys[counter]))
            return inspection_counter(inspection, counter);
    }

    for (ShaderKind named = 0; named < SHADER_KINDS && kind == SHADER_KINDS; named++) {
        const size_t length = strlen(shader_kind_keys[named]);

        if (text_starts_with(name, shader_kind_keys[named]) && name[length] == '_') {
            kind = named;
            name += length + 1;
        }
    }

    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        if (text_equal(name, figure_keys[figure]))
            return combined(inspection->shaders, kind, figure);
    }
    return NAN;
}

/* A count keeps all its digits. */
static void add_count(cJSON *json, const char *key, double count)
{
    (isnan(count) ? json_add_figure : json_add_number)(json, key, count);
}

void shader_write_figures(cJSON *json, const BuiltShader *shader)
{
    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++)
        add_count(json, figure_keys[figure], shader->figures[figure]);
}

void inspection_write(cJSON *json, const Inspection *inspection, Detail detail)
{
    const BuiltShaders shaders = inspection->shaders;
    cJSON *list = shaders.count || detail == DETAIL_ALL ? json_add_array(json, "shaders") : NULL;

    FOR_EACH (const BuiltShader, shader, shaders.items, shaders.count) {
        cJSON *item = json_add_object(list, NULL);

        json_add_text(item, "stage", shader_kind_keys[shader->kind]);
        json_add_text(item, "name", shader->name);
        json_add_number(item, "program", shader->program);
        shader_write_figures(item, shader);
        json_add_text(item, "raw", detail == DETAIL_FIGURES ? NULL : shader->line);
    }

    if (detail != DETAIL_FIGURES && inspection->unread_lines.count > 0)
        json_add_names(json, "unread_lines", inspection->unread_lines);
    if (detail == DETAIL_FIGURES || (detail == DETAIL_KNOWN && !inspection->counters))
        return;

    cJSON *counters = json_add_object(json, "counters");
    for (Counter counter = 0; counter < COUNTER_COUNT; counter++)
        add_count(counters, counter_keys[counter], inspection_counter(inspection, counter));
}

static double read_count(const Document *document, const cJSON *object, const char *key)
{
    const cJSON *value = json_get(object, key);
    double count = NAN;

    return value && !cJSON_IsNull(value) && json_expect(document, value, JSON_NUMBER) &&
                   json_to_number(document, value, 0, 1e20, &count)
               ? count
               : NAN;
}

static BuiltShader read_shader(const Document *document, const cJSON *json)
{
    const cJSON *stage = json_require(document, json, "stage", JSON_TEXT);
    BuiltShader shader = {
        json_keyword(document, stage, shader_kind_keys, SHADER_VERTEX),
        json_text(document, json, "name", ""),
        (int)fmin(fmax(read_count(document, json, "program"), 0), INT_MAX - 1),
        .line = json_text(document, json, "raw", NULL),
    };

    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++)
        shader.figures[figure] = read_count(document, json, figure_keys[figure]);
    return shader;
}

Inspection inspection_read(const Document *document, const cJSON *json)
{
    const cJSON *shaders = json_optional(document, json, "shaders", JSON_ARRAY);
    const cJSON *counters = json_optional(document, json, "counters", JSON_OBJECT);
    const cJSON *item = NULL;
    Inspection inspection = {.unread_lines = names_read(document, json, "unread_lines")};

    cJSON_ArrayForEach (item, shaders) {
        if (json_expect(document, item, JSON_OBJECT))
            *ARENA_PUSH(document->arena, inspection.shaders.items, inspection.shaders.count) =
                read_shader(document, item);
    }

    double *values = counters ? arena_alloc(document->arena, COUNTER_COUNT, sizeof *values) : NULL;
    for (Counter counter = 0; values && counter < COUNTER_COUNT; counter++)
        values[counter] = read_count(document, counters, counter_keys[counter]);
    inspection.counters = values;
    return inspection;
}
