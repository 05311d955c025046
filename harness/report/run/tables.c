#include "harness/report/run/tables.h"

#include "harness/report/run/dataset.h"
#include "harness/results/clocks.h"

#include <math.h>
#include <string.h>

typedef struct Layout {
    const Dataset *dataset;
    const Grouping *rows;
    const Grouping *columns;
    Quantity value;
    bool *marks_used;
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

static const char *const mark_texts[MARK_COUNT] = {"*", " (wall)", " (floor)", " (disturbed)",
                                                   " (warning)"};

static const char *marks_of(const Layout *layout, const Datum *datum, bool has_interval)
{
    const Dataset *dataset = layout->dataset;
    const CaseResult *result = datum->result;
    const bool timed = layout->value.kind != QUANTITY_METRIC;
    const Readings readings =
        quantity_readings(dataset->arena, result, layout->value, result->clock);
    const int processes =
        readings.count ? 1 + readings.items[readings.count - 1].process : result->processes;
    const bool marked[MARK_COUNT] = {
        has_interval && processes == 1,
        timed && result->clock == CLOCK_WALL &&
            dataset->origins[datum->origin].run->environment.timer_passed,
        quantity_is_at_floor(dataset->origins[datum->origin].run, result, layout->value),
        timed && result->disturbed.kept > 0,
        result->warnings.count > 0,
    };
    Text text = {0};

    for (CellMark mark = 0; mark < MARK_COUNT; mark++) {
        layout->marks_used[mark] |= marked[mark];
        text_add(&text, marked[mark] ? mark_texts[mark] : "");
    }
    return text_finish(&text, dataset->arena);
}

static const char *margin_text(Arena *arena, Estimate figure)
{
    const double margin = fmax(figure.high - figure.value, figure.value - figure.low);
    const double percent = 100 * margin / fabs(figure.value);

    if (!estimate_has_interval(figure))
        return "";
    return figure.low > 0 ? arena_printf(arena, "±%.*f%%", percent < 9.95, percent)
                          : arena_printf(arena, "±%s", format_figure(arena, margin));
}

static TableCell figure_cell(const Layout *layout, const Datum *datum)
{
    Arena *arena = layout->dataset->arena;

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
    const char *detail = arena_printf(arena, "%s%s", margin_text(arena, figure),
                                      marks_of(layout, datum, estimate_has_interval(figure)));
    const bool count = figure.low == figure.high && figure.value == round(figure.value);

    return (TableCell){count ? arena_printf(arena, "%.0f", figure.value)
                             : format_figure(arena, figure.value),
                       *detail ? detail + (*detail == ' ') : NULL, TONE_PLAIN};
}

/* The widest interval of a ratio between the first of a row's figures and another. It is narrower
 * than theirs, as the machine's drift cancels. NULL unless they were measured in turns. */
static const char *row_margin(const Layout *layout, int origin, int row)
{
    const CaseResult *first = NULL;
    const ScenarioResults *scenario = layout->dataset->scenario;
    Estimate widest = {1, 1, 1};

    for (int column = 0; column < layout->columns->count; column++) {
        const Datum *datum = datum_at(layout, origin, row, column);
        const CaseResult *result = datum && isfinite(datum->figure.value) ? datum->result : NULL;

        first = first ? first : result;
        if (!result || result == first)
            continue;
        if (!shared_rounds(first, result))
            return NULL;

        const Estimate ratio =
            quantity_ratio(&scenario->outline, NULL, result, first, layout->value,
                           clock_in_common(first->clock, result), ALPHA);
        widest = ratio.high / ratio.value > widest.high / widest.value ? ratio : widest;
    }
    return estimate_has_interval(widest) ? margin_text(layout->dataset->arena, widest) : NULL;
}

static bool shows_row_margins(const Layout *layout)
{
    bool any = false;

    if (layout->dataset->measured_origins != 1 || quantity_is_net(layout->value))
        return false;
    for (int row = 0; row < layout->rows->count && !any; row++)
        any = row_margin(layout, 0, row) != NULL;
    return any;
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
                     outline_key_heading(table->arena, &dataset->scenario->outline,
                                         layout->rows->keys.items[k]),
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
    const bool row_margins = shows_row_margins(layout);

    if (row_margins)
        table_column(&table, "Ratios good to", ALIGN_RIGHT);

    for (int origin = layout->first_origin; origin < layout->end_origin; origin += block_size) {
        const char *device = dataset->origins[origin].name;

        for (int row = 0; row < layout->rows->count; row++) {
            if (!has_data(layout, origin, origin + block_size, row, -1))
                continue;

            if (!layout->origins_across)
                table_text(&table, device);
            device = "";

            for (int k = 0; k < keys.count; k++)
                table_text(&table,
                           outline_value_label(table.arena, &dataset->scenario->outline,
                                               keys.items[k], group_value(layout->rows, row, k)));
            for (int i = 0; i < slot_count; i++)
                table_cell(
                    &table,
                    figure_cell(layout,
                                datum_at(layout, slots[i].origin < 0 ? origin : slots[i].origin,
                                         row, slots[i].column)));

            const char *margin = row_margins && origin == 0 ? row_margin(layout, 0, row) : NULL;
            if (row_margins)
                table_cell(&table, (TableCell){margin ? margin : "", .tone = TONE_QUIET});
        }
    }
    return table;
}

/* The first of the scenario's own tables that shows it; otherwise the quantity itself. */
static Quantity shown_as(const ScenarioResults *scenario, Quantity quantity)
{
    const Quantity wanted = quantity_to_show(scenario, quantity);

    FOR_EACH (const TableSpec, spec, scenario->outline.tables, scenario->outline.table_count) {
        if (quantity_shows(quantity_to_show(scenario, spec->value), wanted))
            return quantity_to_show(scenario, spec->value);
    }
    return wanted;
}

const char *table_name(Arena *arena, const ScenarioResults *scenario, Quantity quantity)
{
    return arena_printf(arena, "%s: %s", scenario->outline.name, shown_as(scenario, quantity).name);
}

static bool has_table(const Tables *tables, const char *name)
{
    FOR_EACH (const Table, table, tables->items, tables->count) {
        if (text_equal(table->name, name))
            return true;
    }
    return false;
}

static void add_tables(Arena *arena, const ScenarioResults *scenario, const TableSpec *spec,
                       Tables *tables)
{
    const Dataset dataset = dataset_create(arena, scenario, spec->value);
    const Grouping rows = dataset_group(&dataset, spec->rows);
    const Grouping columns = dataset_group(&dataset, spec->columns);
    const char *caption = arena_printf(arena, "%s: %s", scenario->outline.title,
                                       quantity_title(arena, scenario, spec->value));
    Layout layout = {&dataset,
                     &rows,
                     &columns,
                     spec->value,
                     tables->marks_used,
                     .data.arena = arena,
                     .end_origin = dataset.origin_count};

    for (int i = 0; i < dataset.count; i++)
        map_claim(&layout.data,
                  cell_key(arena, dataset.data[i].origin, rows.group_of[i], columns.group_of[i]),
                  i);

    const char *name = table_name(arena, scenario, spec->value);
    const int first = tables->count;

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
    tables->items[first].name = has_table(tables, name) ? NULL : name;
}

Tables scenario_tables(Arena *arena, const ScenarioResults *scenario)
{
    Tables tables = {.floor_remedy = run_floor_remedy(scenario->parts->run)};

    FOR_EACH (const TableSpec, given, scenario->outline.tables, scenario->outline.table_count) {
        const TableSpec spec = {given->rows, given->columns,
                                quantity_to_show(scenario, given->value)};

        /* On a chip, the tables of frames and of their passes would all be the same. */
        if (spec.value.kind == given->value.kind ||
            !has_table(&tables, table_name(arena, scenario, spec.value)))
            add_tables(arena, scenario, &spec, &tables);
    }

    FOR_EACH (const Claim, claim, scenario->outline.claims, scenario->outline.claim_count) {
        const TableSpec *first = scenario->outline.tables;

        if (first && !has_table(&tables, table_name(arena, scenario, claim->value)))
            add_tables(arena, scenario,
                       &(TableSpec){first->rows, first->columns, shown_as(scenario, claim->value)},
                       &tables);
    }
    return tables;
}

static const char *first_line(Arena *arena, const char *text)
{
    const int length = (int)strcspn(text, "\n");
    return text[length] ? arena_printf(arena, "%.*s …", length, text) : text;
}

Table scenario_failures(Arena *arena, const ScenarioResults *scenario, Reasons reasons)
{
    Table table = {.arena = arena, .caption = "Cases without a figure"};

    if (scenario->part_count > 1)
        table_column(&table, "Run", ALIGN_LEFT);
    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Status", ALIGN_LEFT);
    table_column(&table, "Reason", ALIGN_LEFT);

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        for (int i = 0; i < part->case_count; i++) {
            const CaseResult *result = part->cases[i];
            if (result->status == STATUS_OK)
                continue;

            if (scenario->part_count > 1)
                table_text(&table, part->name);
            table_text(&table, result->identity.id);
            table_cell(
                &table,
                (TableCell){status_names[result->status],
                            .tone = status_is_failure(result->status) ? TONE_BAD : TONE_UNSURE});
            table_text(&table, reasons == REASONS_WHOLE ? result->message
                                                        : first_line(arena, result->message));
        }
    }
    return table;
}

Names tables_footnotes(Arena *arena, const Tables *tables)
{
    const char *const meanings[MARK_COUNT] = {
        "* The interval rests on one process, and another may differ by more; see --processes.",
        "(wall) On the wall clock: its cost lies on the CPU, it shared a core, or the timer missed "
        "some.",
        arena_printf(arena, "(floor) The time is %s.", floor_advice(tables->floor_remedy)),
        "(disturbed) Other work had the machine, and there was no time to retake the rounds.",
    };
    Names notes = {0};

    for (CellMark mark = 0; mark < MARK_COUNT; mark++) {
        if (tables->marks_used[mark] && meanings[mark])
            names_append(arena, &notes, meanings[mark]);
    }
    return notes;
}

Table scenario_warnings(Arena *arena, const ScenarioResults *scenario)
{
    Table table = {.arena = arena, .caption = "Warnings"};

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Warning", ALIGN_LEFT);

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        for (int i = 0; i < part->case_count; i++) {
            const CaseResult *result = part->cases[i];

            for (int w = 0; result->status == STATUS_OK && w < result->warnings.count; w++) {
                table_cell(&table,
                           (TableCell){result->identity.id,
                                       scenario->part_count > 1 ? part->name : NULL, TONE_PLAIN});
                table_cell(&table, (TableCell){result->warnings.items[w], .tone = TONE_UNSURE});
            }
        }
    }
    return table;
}

InspectedCases scenario_inspections(Arena *arena, const ScenarioResults *scenario)
{
    InspectedCases cases = {.time_heading = "Frame (ms)"};

    if (quantity_to_show(scenario, (Quantity){QUANTITY_FRAME_MS}).kind == QUANTITY_CPU_MS)
        cases.time_heading = NULL;

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        for (int i = 0; i < part->case_count; i++) {
            const CaseResult *result = part->cases[i];

            if (result->status == STATUS_OK)
                *ARENA_PUSH(arena, cases.items, cases.count) =
                    (InspectedCase){case_label(arena, scenario, part, result), &result->inspection,
                                    result->clock == CLOCK_CPU ? NAN : result->frame_ms.value};
        }
    }
    return cases;
}
