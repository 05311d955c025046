#include "harness/report/formats/graph_layout.h"

#include "harness/report/formats/graph_axes.h"

#include <math.h>

enum {
    SCREEN_WIDTH = 800,
    MOST_LINES_HEIGHT = 320,
    LEAST_LINES_HEIGHT = 185,
    MOST_HEIGHT = 20000,
};

/* On paper all text has 11 pixels, which is 7.2 pt. */
static Script begin(Text *out, Arena *arena, const Graph *graph, const FigureStyle *style)
{
    const bool on_paper = style->width_points > 0;
    Script script = {.out = out,
                     .arena = arena,
                     .graph = graph,
                     .style = style,
                     .pixels_an_inch = on_paper ? 110 : 100,
                     .text_size = on_paper ? 11 : 13,
                     .line_height = on_paper ? 14 : 17,
                     .character = on_paper ? 6.5 : 7.7,
                     .right = on_paper ? 12 : 24};

    script.width = on_paper ? (int)(style->width_points / POINTS_AN_INCH * script.pixels_an_inch)
                            : SCREEN_WIDTH;
    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        script.has_published |= series->look.published && series->point_count > 1;
        script.bars_in_row += series->point_count > 0;
    }
    script.has_published &= graph->kind == GRAPH_LINES;
    if (graph->band > 0 || graph->kind == GRAPH_STACKS)
        script.bars_in_row = 1;
    return script;
}

/* The title is bold and larger, and the notes are in small print. */
static void lay_out_header(Script *script)
{
    const double room = script->width - 20;

    script->top = script->has_published ? script->line_height + 10 : 8;
    if (script->style->for_print)
        return;

    script->title = block_of(script, script->graph->title, room / 1.38, 2);
    script->notes = block_of(script, graph_notes(script->arena, script->graph),
                             room * script->text_size / 11, 6);
    script->top +=
        16 + script->title.lines.count * (script->line_height + 3) + script->notes.lines.count * 14;
}

int legend_row_height(const Script *script, int row)
{
    int lines = 1;

    for (int i = row * script->legend_columns;
         i < (row + 1) * script->legend_columns && i < script->graph->legend_count; i++)
        lines = (int)fmax(lines, script->legend[i].lines.count);
    return lines * script->line_height + 2;
}

static void lay_out_legend(Script *script)
{
    const Graph *graph = script->graph;
    const int room = script->width - 8;
    int widest = 0;

    script->legend = arena_alloc(script->arena, graph->legend_count, sizeof *script->legend);
    for (int i = 0; i < graph->legend_count; i++) {
        script->legend[i] = block_of(script, graph->legend[i].text, room - LEGEND_SAMPLE, 2);
        widest = (int)fmax(widest, script->legend[i].width);
    }

    script->legend_column_width = (int)fmin(room, LEGEND_SAMPLE + widest + 1.6 * script->character);
    const int most_columns = (int)fmax(1, floor((double)room / script->legend_column_width));
    const int rows = (graph->legend_count + most_columns - 1) / most_columns;

    script->legend_columns = rows ? (graph->legend_count + rows - 1) / rows : 1;
    for (int row = 0; row < rows; row++)
        script->legend_height += legend_row_height(script, row) + (row == 0 ? 6 : 0);
}

int panel_pixels(const Script *script)
{
    const int both = script->width - script->left - script->right;
    return script->has_published ? (both - PANEL_GAP) / 2 : both;
}

/* For a label that is centred under the plot. */
static double room_under_plot(const Script *script)
{
    return script->width - script->left + script->right - 8;
}

static int lay_out_lines(Script *script)
{
    const int height = (int)fmax(LEAST_LINES_HEIGHT, fmin(MOST_LINES_HEIGHT, 0.45 * script->width));
    int widest = 0;

    script->values = value_axis_of(script, height, 0);
    script->values.label = block_of(script, script->graph->y_label, height + 16, 2);
    FOR_EACH (const Tick, tick, script->values.ticks, script->values.tick_count)
        widest = (int)fmax(widest, label_pixels(script, tick->label));

    script->left = widest + 24 + script->values.label.lines.count * script->line_height;
    script->x_label = block_of(script, script->graph->x_label, room_under_plot(script), 2);
    return height;
}

static int lay_out_rows(Script *script)
{
    const Graph *graph = script->graph;
    const double room = fmin(0.47 * script->width, LONGEST_LABEL * script->character);
    const bool is_bare = graph->band > 0 || graph->kind == GRAPH_STACKS;
    int row_height = is_bare
                         ? script->line_height + 5
                         : script->line_height - 4 + (script->text_size + 2) * script->bars_in_row;

    script->row_labels = arena_alloc(script->arena, graph->tick_count, sizeof(Block));
    for (int i = 0; i < graph->tick_count; i++) {
        const Block label = block_of(script, graph->ticks[i].label, room, 3);

        script->row_labels[i] = label;
        script->left = (int)fmax(script->left, label.width + 2 * script->character);
        row_height = (int)fmax(row_height, label.lines.count * script->line_height + 3);
    }

    script->values = value_axis_of(script, panel_pixels(script), script->character);
    script->x_label = block_of(script, graph->y_label, room_under_plot(script), 3);
    return (int)fmin(MOST_HEIGHT, fmax(60, graph->tick_count * row_height));
}

Script graph_lay_out(Text *out, Arena *arena, const Graph *graph, const FigureStyle *style)
{
    Script script = begin(out, arena, graph, style);

    lay_out_header(&script);
    lay_out_legend(&script);
    const int body = graph->kind == GRAPH_LINES ? lay_out_lines(&script) : lay_out_rows(&script);

    script.bottom =
        (script.x_label.lines.count + 1) * script.line_height + 22 + script.legend_height;
    script.height = script.top + body + script.bottom;
    return script;
}
