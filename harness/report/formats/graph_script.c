/* Words a graph for gnuplot. */
#include "harness/report/formats/graph.h"

#include "harness/report/formats/graph_axes.h"
#include "harness/report/formats/graph_layout.h"
#include "harness/report/formats/graph_legend.h"

#include <math.h>

enum {
    MARK_ROWS = 4,
};

static void write_heading(const Script *script)
{
    const Graph *graph = script->graph;
    const int notes_top = 18 + script->title.lines.count * (script->line_height + 3);

    text_printf(
        script->out,
        "# gnuplot %s.gp writes SVG; gnuplot -e \"format='pdf'\" %s.gp writes PDF, or PNG.\n"
        "# Text is broken for this width. `report --width` lays it out for another.\n",
        graph->name, graph->name);
    text_printf(script->out,
                "name = '%s'\nwidth = %d\nheight = %d\npixels_an_inch = %d\ntext_size = %d\n"
                "for_print = %d\nload 'style.gp'\ndata = name . '.dat'\nset multiplot\n\n",
                graph->name, script->width, script->height, script->pixels_an_inch,
                script->text_size, script->style->for_print);

    if (script->title.lines.count > 0)
        text_printf(script->out, "set label %s at screen px(10), from_top(16) font title_font\n",
                    quoted_block(script, script->title));
    for (int i = 0; i < script->notes.lines.count; i++)
        text_printf(script->out,
                    "set label %s at screen px(10), from_top(%d) font small_font tc rgb grey\n",
                    quoted(script, script->notes.lines.items[i], script->width),
                    notes_top + 14 * i);

    text_printf(script->out, "set label %s at screen 0.5 + px(%d), py(%d) center\n",
                quoted_block(script, script->x_label), (script->left - script->right) / 2,
                script->bottom - 3 * script->line_height / 2 - 16);
    text_printf(script->out, "set tmargin at screen from_top(%d)\nset bmargin at screen py(%d)\n",
                script->top, script->bottom);
}

static void write_marks(const Script *script)
{
    const Graph *graph = script->graph;
    const Range range = graph_x_range(graph);
    int rows_taken[2] = {0};

    for (int i = 0; i < graph->mark_count; i++) {
        const Mark *mark = &graph->marks[i];
        const char *color = mark->minor ? "grey" : "color(1)";
        const int row = rows_taken[mark->minor]++ % MARK_ROWS;
        const double rise = (row + 0.8) * 14 / (script->height - script->top - script->bottom);
        const bool late = mark->place.x > (range.least + range.most) / 2;

        text_printf(script->out,
                    "set arrow from first %.10g, graph 0 to first %.10g, graph 1 nohead lc rgb %s "
                    "dt dash(%d) back\n",
                    mark->place.x, mark->place.x, color, mark->minor ? 2 : 1);
        text_printf(script->out,
                    "set label %s at first %.10g, graph %.2f %s offset %.1f, 0 font small_font tc "
                    "rgb %s front\n",
                    quoted(script, mark->place.label,
                           (int)(panel_pixels(script) / script->character / 1.7)),
                    mark->place.x, mark->minor ? rise : 1 - rise, late ? "right" : "left",
                    late ? -0.5 : 0.5, color);
    }
}

static void write_line(const Script *script, const Series *series, int block)
{
    const Look look = series->look;
    const bool crowded = series->point_count > 100;

    if (look.dash == LOOK_NONE) {
        text_printf(script->out, "data index %d using 1:2 with points ps %.1f %s lc rgb %s", block,
                    crowded ? 0.3 : 0.6, marker_of(script, look), color_of(script, look));
        return;
    }

    text_printf(script->out, "data index %d using 1:2 with linespoints %s %s", block,
                line_of(script, look), marker_of(script, look));
    if (!look.published && look.marker != LOOK_NONE)
        text_printf(script->out,
                    NEXT_ITEM "data index %d using 1:3:(0):($4-$3) with vectors @whisker lc rgb %s",
                    block, color_of(script, look));
}

/* The series of one row share this much of its height. */
static const double row_share = 0.76;

static double offset_in_row(const Script *script, int block)
{
    return script->bars_in_row == 1 ? 0 : row_share * ((block + 0.5) / script->bars_in_row - 0.5);
}

/* Where a value of a point lies. `series` is the point's. */
static const char *place_of(const Script *script, const Series *series, double x, double value)
{
    const Graph *graph = script->graph;
    int block = 0;

    for (const Series *earlier = graph->series; earlier < series; earlier++)
        block += earlier->point_count > 0;
    value = fmax(script->values.shown.least, fmin(script->values.shown.most, value));
    return graph->kind == GRAPH_LINES ? arena_printf(script->arena, "first %.10g, %.7g", x, value)
                                      : arena_printf(script->arena, "first %.7g, %.10g", value,
                                                     x + offset_in_row(script, block));
}

static void write_flags(const Script *script)
{
    const Graph *graph = script->graph;

    FOR_EACH (const Flag, flag, graph->flags, graph->flag_count)
        text_printf(
            script->out, "set label '' at %s point pt 6 ps 2.4 * point_size lc rgb ink front\n",
            place_of(script, &graph->series[flag->series], flag->point.x, flag->point.y.value));
}

/* From its middle to its edge, in rows. */
static double bar_half_thickness(const Script *script)
{
    return 0.45 * row_share / script->bars_in_row;
}

/* A bar's figure stands where its whisker would go on, so that runs along the bar's edge. */
static void write_wide_intervals(const Script *script)
{
    const Graph *graph = script->graph;
    const double shift =
        graph->kind != GRAPH_LINES && graph->band == 0 ? bar_half_thickness(script) : 0;

    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        FOR_EACH (const GraphPoint, point, series->points, series->point_count) {
            if (point->wide.low < point->wide.high)
                text_printf(script->out,
                            "set arrow from %s to %s nohead lc rgb %s lw 1.5 dt (2, 4) front\n",
                            place_of(script, series, point->x + shift, point->wide.low),
                            place_of(script, series, point->x + shift, point->wide.high),
                            graph->kind == GRAPH_LINES ? color_of(script, series->look) : "ink");
        }
    }
}

static void write_row_series(const Script *script, const Series *series, int block)
{
    const Graph *graph = script->graph;
    const Look look = series->look;
    const char *y = arena_printf(script->arena, "($1%+.4f)", offset_in_row(script, block));

    if (graph->kind == GRAPH_STACKS) {
        text_printf(script->out,
                    "data index %d using (($3+$4)/2):1:($2/2):(0.34) with boxxyerror %s", block,
                    fill_of(script, look));
        return;
    }

    if (graph->kind == GRAPH_BARS)
        text_printf(script->out,
                    "data index %d using ($2/2):%s:(abs($2)/2):(%.4f) with boxxyerror %s", block, y,
                    bar_half_thickness(script), fill_of(script, look));
    else
        text_printf(script->out, "data index %d using 2:%s with points %s lc rgb %s", block, y,
                    marker_of(script, look), color_of(script, look));

    if (!look.published)
        text_printf(script->out,
                    ", \\\n    data index %d using 3:%s:($4-$3):(0) with vectors @whisker lc rgb "
                    "ink",
                    block, y);
    if (graph->band == 0)
        text_printf(script->out,
                    ", \\\n    data index %d using 4:%s:(figure($2)) with labels left offset %.1f, "
                    "0 font small_font",
                    block, y, graph->flag_count > 0 ? 1.6 : 0.9);
}

/* For lines, either the published series or the measured ones. */
static void write_plot(const Script *script, bool published)
{
    const Graph *graph = script->graph;
    int block = 0;

    text_add(script->out, "plot NaN");
    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        if (series->point_count == 0)
            continue;

        if (!script->has_published || series->look.published == published) {
            text_add(script->out, NEXT_ITEM);
            (graph->kind == GRAPH_LINES ? write_line : write_row_series)(script, series, block);
        }
        block++;
    }
    text_add_char(script->out, '\n');
}

/* The edges are expressions, so that the script still works with another width. */
static void write_panel(const Script *script, const char *left, const char *right,
                        const char *heading)
{
    text_printf(script->out, "\nset lmargin at screen %s\nset rmargin at screen %s\n", left, right);
    if (heading)
        text_printf(
            script->out, "set label %s at graph 0.5, 1 center offset 0, 0.6 font bold_font\n",
            quoted(script, renamed(script->style->renames, heading, heading), LONGEST_LABEL));
}

/* Where a value meets the near (0) or the far (1) edge of the plot. */
static const char *edge_at(const Script *script, double value, int edge)
{
    return script->graph->kind == GRAPH_LINES
               ? arena_printf(script->arena, "graph %d, first %.6f", edge, value)
               : arena_printf(script->arena, "first %.6f, graph %d", value, edge);
}

static void write_band(const Script *script)
{
    const double band = script->graph->band;

    if (band > 0)
        text_printf(script->out,
                    "set object rectangle from %s to %s fc rgb shade fs solid noborder behind\n"
                    "set arrow from %s to %s nohead lc rgb grey back\n",
                    edge_at(script, 1 / band, 0), edge_at(script, band, 1), edge_at(script, 1, 0),
                    edge_at(script, 1, 1));
}

static void write_lines(const Script *script)
{
    const Names label = script->values.label.lines;

    write_value_axis(script, 'y');
    write_x_axis(script, panel_pixels(script));
    for (int i = 0; i < label.count; i++)
        text_printf(script->out, "set label %s at screen px(%d), graph 0.5 center rotate by 90\n",
                    quoted(script, label.items[i], script->width),
                    5 + script->line_height * (2 * i + 1) / 2);
    write_marks(script);

    if (!script->has_published) {
        write_panel(script, "left", "right", NULL);
        write_plot(script, false);
        return;
    }

    text_printf(script->out, "panel = (right - left - px(%d)) / 2\n", PANEL_GAP);
    write_panel(script, "left", "left + panel", "Measured");
    write_plot(script, false);

    text_add(script->out, "unset label\nunset arrow\nunset object\nset format y ''\n"
                          "set object rectangle from graph 0, 0 to graph 1, 1 fc rgb shade fs "
                          "solid noborder behind\n");
    write_panel(script, "right - panel", "right", "Published");
    write_plot(script, true);
}

static void write_rows(const Script *script)
{
    const Graph *graph = script->graph;

    write_value_axis(script, 'x');
    text_printf(script->out, "set grid noytics\nset yrange [%.1f:-0.5]\nset ytics scale 0 (",
                graph->tick_count - 0.5);
    for (int i = 0; i < graph->tick_count; i++)
        text_printf(script->out, "%s%s %d", i ? NEXT_ITEM : "",
                    quoted_tick(script, script->row_labels[i]), i);
    text_add(script->out, ")\n");

    for (int row = 1; script->bars_in_row > 1 && row < graph->tick_count; row++)
        text_printf(
            script->out,
            "set arrow from graph 0, first %.1f to graph 1, first %.1f nohead lc rgb rule back\n",
            row - 0.5, row - 0.5);

    write_panel(script, "left", "right", NULL);
    write_plot(script, false);
}

void graph_write_script(Text *out, const Graph *graph, const FigureStyle *style)
{
    Arena scratch = {0};
    const Script script = graph_lay_out(out, &scratch, graph, style);

    write_heading(&script);
    text_printf(out, "left = px(%d)\nright = 1 - px(%d)\n", script.left, script.right);
    write_legend(&script);
    write_band(&script);
    write_flags(&script);
    write_wide_intervals(&script);
    (graph->kind == GRAPH_LINES ? write_lines : write_rows)(&script);
    text_add(out, "\nunset multiplot\nunset output\n");
    arena_free(&scratch);
}
