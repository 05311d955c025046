/* A scenario's "table" and "plot". Between them, their keys always cover every swept key. */
#include "harness/input/scenario/outline_parts.h"

const char *const table_keys[] = {"rows", "columns", "value", NULL};
const char *const plot_keys[] = {"x", "panels", "value", "x_scale", "y_scale", NULL};
const char *const scale_names[] = {"auto", "linear", "log", NULL};

enum {
    MAX_FIGURES = 16
};

static void read_table(const OutlineReader *reader, const cJSON *json)
{
    const Document *document = reader->document;
    Outline *outline = reader->outline;
    const Names swept = outline->swept;
    const char *technique = outline->rival_key;
    TableSpec *table = ARENA_PUSH(document->arena, outline->tables, outline->table_count);

    json_known_keys(document, json, table_keys);
    table->rows = swept_keys_read(document, swept, json_get(json, "rows"));
    table->columns = swept_keys_read(document, swept, json_get(json, "columns"));
    table->value = read_quantity(reader, json_get(json, "value"), QUANTITY_FRAME_MS);

    if (!json_get(json, "columns") && swept.count > 1 && names_contain(swept, technique) &&
        !names_contain(table->rows, technique))
        names_add(document->arena, &table->columns, technique);

    for (int i = 0; i < swept.count; i++) {
        if (!names_contain(table->columns, swept.items[i]))
            names_add(document->arena, &table->rows, swept.items[i]);
        else if (names_contain(table->rows, swept.items[i]))
            json_problem(document, json, "\"%s\" is in both the rows and the columns",
                         swept.items[i]);
    }
}

static const char *default_x(Names swept, Names panels, const char *technique)
{
    for (int i = 0; i < swept.count; i++) {
        if (!text_equal(swept.items[i], technique) && !names_contain(panels, swept.items[i]))
            return swept.items[i];
    }
    return names_contain(swept, technique) ? technique : NULL;
}

static void read_plot(const OutlineReader *reader, const cJSON *json)
{
    const Document *document = reader->document;
    Outline *outline = reader->outline;
    const Names swept = outline->swept;
    PlotSpec *plot = ARENA_PUSH(document->arena, outline->plots, outline->plot_count);

    json_known_keys(document, json, plot_keys);
    plot->panels = swept_keys_read(document, swept, json_get(json, "panels"));
    plot->x = json_get(json, "x") ? read_swept_key(document, swept, json_get(json, "x"))
                                  : default_x(swept, plot->panels, outline->rival_key);
    plot->x_scale = json_keyword(document, json_get(json, "x_scale"), scale_names, SCALE_AUTO);
    plot->y_scale = json_keyword(document, json_get(json, "y_scale"), scale_names, SCALE_AUTO);
    plot->value = json_get(json, "value") || !outline->table_count
                      ? read_quantity(reader, json_get(json, "value"), QUANTITY_FRAME_MS)
                      : outline->tables[0].value;

    for (int i = 0; i < swept.count; i++) {
        if (!text_equal(swept.items[i], plot->x) && !names_contain(plot->panels, swept.items[i]))
            names_add(document->arena, &plot->series, swept.items[i]);
    }
}

/* Each key takes one object or a list of them. An absent one reads as one with all defaults. */
static void read_each(const OutlineReader *reader, const cJSON *value,
                      void (*read)(const OutlineReader *, const cJSON *))
{
    if (!cJSON_IsArray(value)) {
        read(reader, value);
        return;
    }
    if (cJSON_GetArraySize(value) > MAX_FIGURES) {
        json_problem(reader->document, value, "more of \"%s\" than the limit of %d", value->string,
                     MAX_FIGURES);
        return;
    }
    for (const cJSON *item = value->child; item; item = item->next)
        read(reader, item);
}

void read_layout(const OutlineReader *reader, const cJSON *root)
{
    read_each(reader, json_get(root, "table"), read_table);
    if (reader->outline->table_count == 0)
        read_table(reader, NULL);
    read_each(reader, json_get(root, "plot"), read_plot);
}
