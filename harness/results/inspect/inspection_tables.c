#include "harness/results/inspect/inspection_tables.h"

#include <ctype.h>
#include <math.h>

const char *count_text(Arena *arena, double count)
{
    if (isnan(count))
        return "–";
    return count == floor(count) ? arena_printf(arena, "%.0f", count) : format_figure(arena, count);
}

static void add_heading(Table *table, const char *words)
{
    table_column(table, arena_printf(table->arena, "%c%s", toupper(*words), words + 1),
                 ALIGN_RIGHT);
}

static bool is_reported(InspectedCases cases, ShaderFigure figure)
{
    FOR_EACH (const InspectedCase, item, cases.items, cases.count) {
        if (!isnan(inspection_metric(item->inspection, figure_keys[figure])))
            return true;
    }
    return false;
}

static void add_shader_row(Table *table, const char *label, const BuiltShader *shader,
                           const bool *shown)
{
    table_text(table, label);
    table_text(table, shader->name);
    table_text(table, shader_kind_keys[shader->kind]);

    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        const double value = shader->figures[figure];
        const Tone tone = figure == FIGURE_SPILLS && value > 0 ? TONE_BAD : TONE_PLAIN;

        if (shown[figure])
            table_cell(table, (TableCell){count_text(table->arena, value),
                                          .tone = isnan(value) ? TONE_QUIET : tone});
    }
}

Table shaders_table(Arena *arena, InspectedCases cases)
{
    Table table = {.arena = arena, .caption = "Shaders, as the driver built them"};
    bool shown[FIGURE_COUNT];

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Shader", ALIGN_LEFT);
    table_column(&table, "Stage", ALIGN_LEFT);
    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        shown[figure] = is_reported(cases, figure);
        if (shown[figure])
            add_heading(&table, figure_words[figure]);
    }

    FOR_EACH (const InspectedCase, item, cases.items, cases.count) {
        const BuiltShaders shaders = item->inspection->shaders;
        const char *label = item->label;

        FOR_EACH (const BuiltShader, shader, shaders.items, shaders.count) {
            if (!shader_has_figures(shader))
                continue;
            add_shader_row(&table, label, shader, shown);
            label = "";
        }
    }
    return table;
}

static bool is_shown(InspectedCases cases, Counter counter)
{
    FOR_EACH (const InspectedCase, item, cases.items, cases.count) {
        if (inspection_counter(item->inspection, counter) > 0)
            return true;
    }
    return false;
}

Table counters_table(Arena *arena, InspectedCases cases)
{
    Table table = {.arena = arena, .caption = "What the pipeline did in one frame"};
    bool shown[COUNTER_COUNT];

    table_column(&table, "Case", ALIGN_LEFT);
    if (cases.time_heading)
        table_column(&table, cases.time_heading, ALIGN_RIGHT);
    for (Counter counter = 0; counter < COUNTER_COUNT; counter++) {
        shown[counter] = is_shown(cases, counter);
        if (shown[counter])
            add_heading(&table, counter_words[counter]);
    }

    FOR_EACH (const InspectedCase, item, cases.items, cases.count) {
        if (!item->inspection->counters)
            continue;

        table_text(&table, item->label);
        if (cases.time_heading)
            table_text(&table, isnan(item->ms) ? "–" : format_figure(arena, item->ms));
        for (Counter counter = 0; counter < COUNTER_COUNT; counter++) {
            if (shown[counter])
                table_text(&table, count_text(arena, item->inspection->counters[counter]));
        }
    }
    return table;
}

const char *counters_caveat(Arena *arena, const cJSON *environment)
{
    const double counted = json_get_number(environment, "invocations_for_a_pixel");

    return counted >= 2 ? arena_printf(arena,
                                       "This driver counts %.0f fragment invocations for a lone "
                                       "pixel, so overdraw reads high where triangles are small.",
                                       counted)
                        : NULL;
}
