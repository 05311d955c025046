#include "harness/report/changes/shader_findings.h"

#include "base/map.h"
#include "harness/results/inspect/inspection_tables.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_ROWS = 12
};

/* One change, which many cases may share. */
typedef struct Row {
    const ShaderChange *first;
    const char *text;
    int cases;
} Row;

static int worst_first(const void *first, const void *second)
{
    const ShaderChange *one = ((const Row *)first)->first;
    const ShaderChange *other = ((const Row *)second)->first;

    if (shader_change_worst_rise(one) != shader_change_worst_rise(other))
        return shader_change_worst_rise(one) > shader_change_worst_rise(other) ? -1 : 1;
    return (one > other) - (one < other);
}

static Table changes_table(const ShaderChanges *changes)
{
    Arena *arena = changes->arena;
    Row *rows = arena_alloc(arena, changes->count, sizeof *rows);
    Map known = {.arena = arena};
    Table table = {.arena = arena, .caption = "Shaders that changed"};

    FOR_EACH (const ShaderChange, change, changes->items, changes->count) {
        const char *text = shader_change_describe(arena, change);
        const char *key = arena_printf(arena, "%s %s", change->after.name, text);
        Row *row = &rows[map_claim(&known, key, known.count)];

        *row = (Row){row->first ? row->first : change, text, row->cases + 1};
    }
    qsort(rows, known.count, sizeof *rows, worst_first);
    if (known.count > MOST_ROWS)
        table.caption = arena_printf(arena, "The %d worst of %d changes; --json lists them all",
                                     MOST_ROWS, known.count);

    table_column(&table, "Shader", ALIGN_LEFT);
    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Change", ALIGN_LEFT);
    FOR_EACH (const Row, row, rows, known.count < MOST_ROWS ? known.count : MOST_ROWS) {
        table_text(&table, row->first->after.name);
        table_cell(&table,
                   (TableCell){row->first->id,
                               row->cases > 1 ? arena_printf(arena, "and %d more", row->cases - 1)
                                              : NULL});
        table_cell(&table,
                   (TableCell){row->text, .tone = row->first->fails ? TONE_BAD : TONE_PLAIN});
    }
    return table;
}

static Table totals_table(const ShaderChanges *changes)
{
    static const char *const headings[] = {"Before", "After", "Change", "Shaders up",
                                           "Shaders down"};
    Arena *arena = changes->arena;
    Table table = {.arena = arena};

    table_column(&table, "Total", ALIGN_LEFT);
    for (int i = 0; i < COUNT_OF(headings); i++)
        table_column(&table, headings[i], ALIGN_RIGHT);

    for (ShaderFigure figure = 0; changes->count > 1 && figure < FIGURE_COUNT; figure++) {
        const FigureTotal *total = &changes->totals[figure];

        if (total->rose + total->fell == 0)
            continue;
        table_text(&table, figure_words[figure]);
        table_text(&table, count_text(arena, total->before));
        table_text(&table, count_text(arena, total->after));
        table_text(&table,
                   total->before > 0 ? format_change(arena, total->after / total->before) : "–");
        table_text(&table, count_text(arena, total->rose));
        table_text(&table, count_text(arena, total->fell));
    }
    return table;
}

static void write_changes(cJSON *json, const ShaderChanges *changes)
{
    cJSON *list = json_add_array(json, "shader_changes");
    cJSON *totals = json_add_object(json, "shader_totals");

    FOR_EACH (const ShaderChange, change, changes->items, changes->count) {
        cJSON *item = json_add_object(list, NULL);

        json_add_text(item, "id", change->id);
        json_add_text(item, "stage", shader_kind_keys[change->after.kind]);
        json_add_text(item, "name", change->after.name);
        shader_write_figures(json_add_object(item, "before"), &change->before);
        shader_write_figures(json_add_object(item, "after"), &change->after);
        json_add_bool(item, "fails", change->fails);
        json_add_text(item, "first_bad", change->since);
    }

    json_add_number(totals, "compared", changes->compared);
    json_add_number(totals, "lost", changes->lost);
    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        const FigureTotal *total = &changes->totals[figure];

        if (total->before + total->after == 0)
            continue;

        cJSON *item = json_add_object(totals, figure_keys[figure]);
        json_add_number(item, "before", total->before);
        json_add_number(item, "after", total->after);
        json_add_number(item, "rose", total->rose);
        json_add_number(item, "fell", total->fell);
    }
}

void findings_add_shaders(Findings *findings, const ShaderChanges *changes)
{
    if (changes->compared + changes->lost == 0 && !changes->limit.wanted)
        return;

    findings->summary =
        arena_printf(findings->arena, "%s %s", findings->summary, shader_changes_summary(changes));
    findings_add_table(findings, changes_table(changes));
    findings_add_table(findings, totals_table(changes));
    write_changes(findings->json, changes);
}
