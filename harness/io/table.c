#include "harness/io/table.h"

#include <math.h>

void table_column(Table *table, const char *heading, Align align)
{
    *ARENA_PUSH(table->arena, table->columns, table->column_count) = (TableColumn){heading, align};
}

void table_cell(Table *table, TableCell cell)
{
    *ARENA_PUSH(table->arena, table->cells, table->cell_count) = cell;
}

void table_text(Table *table, const char *text)
{
    table_cell(table, (TableCell){.text = text});
}

char *format_figure(Arena *arena, double value)
{
    const double size = fabs(value);

    if (size == 0 || size < 1e-5 || size >= 1e12 || isnan(size))
        return arena_printf(arena, "%.3g", value);
    return arena_printf(arena, "%.*f", (int)fmax(0, 2 - floor(log10(size * 1.0005))), value);
}

char *format_change(Arena *arena, double ratio)
{
    const double percent = 100 * (ratio - 1);
    return fabs(percent) < 0.05 ? arena_text(arena, "0.0%")
                                : arena_printf(arena, "%+.1f%%", percent);
}

int table_row_count(const Table *table)
{
    return table->cell_count / table->column_count;
}

static TableCell cell_at(const Table *table, int row, int column)
{
    if (row < 0)
        return (TableCell){.text = table->columns[column].heading};
    return table->cells[row * table->column_count + column];
}

const char *table_cell_line(const Table *table, int row, int column, Markup markup)
{
    const TableCell cell = cell_at(table, row, column);
    const char *text = escaped(table->arena, markup, cell.text);

    if (cell.link && markup == MARKUP_MARKDOWN)
        text =
            arena_printf(table->arena, "[%s](#%s)", text, file_name_for(table->arena, cell.link));
    return cell.detail ? arena_printf(table->arena, "%s %s", text,
                                      escaped(table->arena, markup, cell.detail))
                       : text;
}

static void render_html_row(Text *out, const Table *table, int row)
{
    static const char *const classes[] = {
        [TONE_PLAIN] = "",         [TONE_GOOD] = " good",   [TONE_BAD] = " bad",
        [TONE_UNSURE] = " unsure", [TONE_QUIET] = " quiet",
    };
    const char *tag = row < 0 ? "th" : "td";

    text_add(out, "<tr>");
    for (int column = 0; column < table->column_count; column++) {
        const TableCell cell = cell_at(table, row, column);

        text_printf(out, "<%s class=\"%s%s\">", tag,
                    table->columns[column].align == ALIGN_RIGHT ? "right" : "left",
                    classes[cell.tone]);
        if (cell.link)
            text_printf(out, "<a href=\"#%s\">", file_name_for(table->arena, cell.link));
        escape(out, MARKUP_XML, cell.text);
        text_add(out, cell.link ? "</a>" : "");
        if (cell.detail)
            text_printf(out, " <small>%s</small>", escaped(table->arena, MARKUP_XML, cell.detail));
        text_printf(out, "</%s>", tag);
    }
    text_add(out, "</tr>\n");
}

static void render_html(Text *out, const Table *table)
{
    if (table->caption)
        text_printf(out, "<p class=\"caption\">%s</p>\n",
                    escaped(table->arena, MARKUP_XML, table->caption));

    text_printf(out, "<div class=\"scroll\"><table%s>\n<thead>",
                table->prose ? " class=\"prose\"" : "");
    render_html_row(out, table, -1);
    text_add(out, "</thead>\n<tbody>\n");
    for (int row = 0; row < table_row_count(table); row++)
        render_html_row(out, table, row);
    text_add(out, "</tbody></table></div>\n");
}

static void render_markdown(Text *out, const Table *table)
{
    if (table->caption)
        text_printf(out, "*%s*\n\n", escaped(table->arena, MARKUP_MARKDOWN, table->caption));

    for (int row = -1; row < table_row_count(table); row++) {
        for (int column = 0; column < table->column_count; column++)
            text_printf(out, "| %s ", table_cell_line(table, row, column, MARKUP_MARKDOWN));
        text_add(out, "|\n");

        for (int column = 0; row < 0 && column < table->column_count; column++)
            text_add(out, table->columns[column].align == ALIGN_RIGHT ? "|--:" : "|---");
        text_add(out, row < 0 ? "|\n" : "");
    }
}

void table_render(Text *out, const Table *table, Markup markup)
{
    if (table->name)
        text_printf(out, "<a id=\"%s\"></a>\n\n", file_name_for(table->arena, table->name));

    (markup == MARKUP_XML ? render_html : render_markdown)(out, table);
    text_add_char(out, '\n');
}
