#include "harness/report/tables.h"

#include "harness/report/dataset.h"

#include <math.h>

typedef struct Layout {
    const Dataset *dataset;
    const Grouping *rows;
    const Grouping *columns;
    Map data; /* by origin, row and column */
    int first_origin;
    int end_origin;
    bool origins_across; /* a column for each origin; otherwise a block of rows */
} Layout;

static const char *cell_key(Arena *arena, int origin, int row, int column)
{
    return arena_printf(arena, "%d %d %d", origin, row, column);
}

static const Datum *datum_at(const Layout *layout, int origin, int row, int column)
{
    Arena scratch = {0};
    const int index = map_get(&layout->data, cell_key(&scratch, origin, row, column));

    arena_free(&scratch);
    return index == MAP_ABSENT ? NULL : &layout->dataset->data[index];
}

/* Whether any datum lies in a range of origins and in a row or a column; -1 stands for any. */
static bool has_data(const Layout *layout, int first_origin, int end_origin, int row, int column)
{
    for (int origin = first_origin; origin < end_origin; origin++) {
        for (int i = 0; i < (row < 0 ? layout->rows->count : layout->columns->count); i++) {
            if (datum_at(layout, origin, row < 0 ? i : row, row < 0 ? column : i))
                return true;
        }
    }
    return false;
}

static TableCell figure_cell(const Dataset *dataset, const Datum *datum)
{
    Arena *arena = dataset->arena;

    if (!datum)
        return (TableCell){"–", .tone = TONE_QUIET};
    if (!datum->result)
        return (TableCell){arena_printf(arena, "%.5g", datum->figure.value), .tone = TONE_QUIET};
    if (datum->result->status != STATUS_OK)
        return (TableCell){status_names[datum->result->status],
                           .tone =
                               status_is_failure(datum->result->status) ? TONE_BAD : TONE_UNSURE};
    if (!isfinite(datum->figure.value))
        return (TableCell){"n/a", .tone = TONE_QUIET};

    const Estimate figure = datum->figure;
    const double margin = fmax(figure.high - figure.value, figure.value - figure.low);
    const double percent = 100 * margin / fabs(figure.value);
    const bool odd_clock = datum->result->clock == CLOCK_WALL &&
                           dataset->origins[datum->origin].run->environment.timer_passed;
    const char *spread = figure.low > 0 ? arena_printf(arena, "%.*f%%", percent < 9.95, percent)
                                        : format_figure(arena, margin);

    if (margin == 0)
        return (TableCell){figure.value == round(figure.value)
                               ? arena_printf(arena, "%.0f", figure.value)
                               : format_figure(arena, figure.value),
                           .tone = TONE_PLAIN};
    return (TableCell){format_figure(arena, figure.value),
                       arena_printf(arena, "±%s%s", spread, odd_clock ? " (wall)" : ""),
                       TONE_PLAIN};
}

typedef struct Slot {
    int column;
    int origin; /* -1 where the row decides it */
} Slot;

static Slot *add_columns(Table *table, const Layout *layout, int *slot_count)
{
    const Dataset *dataset = layout->dataset;
    Slot *slots = NULL;

    if (!layout->origins_across)
        table_column(table, "Device", ALIGN_LEFT);
    for (int k = 0; k < layout->rows->keys.count; k++)
        table_column(table,
                     outline_key_label(&dataset->chapter->outline, layout->rows->keys.items[k]),
                     ALIGN_LEFT);

    for (int column = 0; column < layout->columns->count; column++) {
        const char *label = group_label(dataset, layout->columns, column);

        if (!layout->origins_across &&
            has_data(layout, layout->first_origin, layout->end_origin, -1, column)) {
            table_column(table, label, ALIGN_RIGHT);
            *ARENA_PUSH(table->arena, slots, *slot_count) = (Slot){column, -1};
        }

        for (int origin = layout->first_origin;
             layout->origins_across && origin < layout->end_origin; origin++) {
            const char *name = dataset->origins[origin].name;
            if (!has_data(layout, origin, origin + 1, -1, column))
                continue;

            table_column(table,
                         !*label ? name
                         : layout->end_origin == 1
                             ? label
                             : arena_printf(table->arena, "%s: %s", label, name),
                         ALIGN_RIGHT);
            *ARENA_PUSH(table->arena, slots, *slot_count) = (Slot){column, origin};
        }
    }
    return slots;
}

static Table lay_out(const Layout *layout, const char *caption)
{
    const Dataset *dataset = layout->dataset;
    const Names keys = layout->rows->keys;
    Table table = {.arena = dataset->arena, .caption = caption};
    int slot_count = 0;
    const Slot *slots = add_columns(&table, layout, &slot_count);
    const int block_size = layout->origins_across ? layout->end_origin - layout->first_origin : 1;

    for (int origin = layout->first_origin; origin < layout->end_origin; origin += block_size) {
        const char *device = dataset->origins[origin].name;

        for (int row = 0; row < layout->rows->count; row++) {
            if (!has_data(layout, origin, origin + block_size, row, -1))
                continue;

            if (!layout->origins_across)
                table_text(&table, device);
            device = "";

            for (int k = 0; k < keys.count; k++)
                table_text(&table, outline_value_label(
                                       table.arena, &dataset->chapter->outline, keys.items[k],
                                       json_get(layout->rows->examples[row], keys.items[k])));
            for (int i = 0; i < slot_count; i++)
                table_cell(
                    &table,
                    figure_cell(dataset,
                                datum_at(layout, slots[i].origin < 0 ? origin : slots[i].origin,
                                         row, slots[i].column)));
        }
    }
    return table;
}

static void add_tables(Arena *arena, const Chapter *chapter, const TableSpec *spec, Tables *tables)
{
    const Dataset dataset = dataset_create(arena, chapter, spec->value);
    const Grouping rows = dataset_group(&dataset, spec->rows);
    const Grouping columns = dataset_group(&dataset, spec->columns);
    const char *caption = arena_printf(arena, "%s: %s", chapter->outline.title,
                                       quantity_title(arena, chapter, spec->value));
    Layout layout = {&dataset, &rows, &columns, .data.arena = arena,
                     .end_origin = dataset.origin_count};

    for (int i = 0; i < dataset.count; i++)
        map_claim(&layout.data,
                  cell_key(arena, dataset.data[i].origin, rows.group_of[i], columns.group_of[i]),
                  i);

    /* Runs always get a column each. Published devices get blocks of rows, as in the papers, where
     * the columns are taken. */
    layout.origins_across = dataset.origin_count == dataset.measured_origins || columns.count == 1;
    if (!layout.origins_across && dataset.measured_origins > 1) {
        Layout measured = layout;
        measured.origins_across = true;
        measured.end_origin = dataset.measured_origins;
        *ARENA_PUSH(arena, tables->items, tables->count) = lay_out(&measured, caption);
        layout.first_origin = dataset.measured_origins;
    }
    *ARENA_PUSH(arena, tables->items, tables->count) = lay_out(&layout, caption);
}

Tables chapter_tables(Arena *arena, const Chapter *chapter)
{
    Tables tables = {0};

    for (int i = 0; i < chapter->outline.table_count; i++)
        add_tables(arena, chapter, &chapter->outline.tables[i], &tables);
    return tables;
}

Table chapter_failures(Arena *arena, const Chapter *chapter)
{
    Table table = {.arena = arena, .caption = "Cases without a figure"};

    if (chapter->part_count > 1)
        table_column(&table, "Run", ALIGN_LEFT);
    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Status", ALIGN_LEFT);
    table_column(&table, "Reason", ALIGN_LEFT);

    FOR_EACH (const Part, part, chapter->parts, chapter->part_count) {
        for (int i = 0; i < part->case_count; i++) {
            const CaseResult *result = part->cases[i];
            if (result->status == STATUS_OK)
                continue;

            if (chapter->part_count > 1)
                table_text(&table, part->name);
            table_text(&table, result->identity.id);
            table_cell(
                &table,
                (TableCell){status_names[result->status],
                            .tone = status_is_failure(result->status) ? TONE_BAD : TONE_UNSURE});
            table_text(&table, result->message);
        }
    }
    return table;
}
