/* Lays a graph out and words it for gnuplot. gnuplot only estimates the size of text, so margins
 * and the legend's place are worked out here, in pixels. */
#include "harness/report/formats/graph.h"

#include "harness/io/escape.h"
#include "harness/report/formats/graph_axes.h"

#include <math.h>

enum {
    WIDTH = 800,
    LEGEND_ROW = 21,
    HEADER = 72,
    NOTE_ROW = 16,
    AXIS = 68,
    LINES_HEIGHT = 320,
    PANEL_GAP = 18,
    MARK_ROWS = 4,
    LONGEST_SUBTITLE = 112,
    FIRST_FLAG = 1000, /* among gnuplot's labels */
};

static const char *color_of(const Script *script, Look look)
{
    if (look.color == LOOK_INK)
        return "ink";
    return look.color == LOOK_GREY ? "grey" : arena_printf(script->arena, "color(%d)", look.color);
}

static const char *style_of(const Script *script, Look look)
{
    const char *marker = look.marker == LOOK_NONE
                             ? "-1"
                             : arena_printf(script->arena, "%s(%d)",
                                            look.published ? "open_marker" : "marker", look.marker);

    return arena_printf(script->arena, "lc rgb %s pt %s dt dash(%d)", color_of(script, look),
                        marker, look.dash == LOOK_NONE ? 0 : look.dash);
}

static const char *width_of(Look look)
{
    return look.thin ? "thin_line_width" : "line_width";
}

static const char *fill_of(Look look)
{
    return look.published  ? "fs solid 0.15 border"
           : look.dash % 2 ? "fs solid 0.5 border"
                           : "fs solid 0.9 noborder";
}

static int header_height(const Graph *graph)
{
    return HEADER + (graph->hides_intervals ? NOTE_ROW : 0);
}

static Script lay_out(Text *out, Arena *arena, const Graph *graph)
{
    Script script = {out, arena, graph};
    int widest = 0;

    for (int i = 0; i < graph->legend_count; i++)
        widest = (int)fmax(widest, label_pixels(graph->legend[i].text));
    script.legend_columns = (int)fmax(1, fmin(4, floor((WIDTH - 40.0) / (widest + 76))));
    script.legend_height =
        (graph->legend_count + script.legend_columns - 1) / script.legend_columns * LEGEND_ROW + 8;

    for (int i = 0; i < graph->series_count; i++) {
        script.has_published |= graph->series[i].look.published && graph->series[i].point_count > 1;
        script.bars_in_row += graph->series[i].point_count > 0;
    }

    if (graph->band > 0 || graph->kind == GRAPH_STACKS)
        script.bars_in_row = 1;

    const int row_pixels =
        graph->band > 0 || graph->kind == GRAPH_STACKS ? 22 : 14 + 15 * script.bars_in_row;
    const int body = graph->kind == GRAPH_LINES
                         ? LINES_HEIGHT
                         : (int)fmin(20000, fmax(70, graph->tick_count * row_pixels));
    script.height = header_height(graph) + body + AXIS + script.legend_height;
    return script;
}

static void write_heading(const Script *script)
{
    const Graph *graph = script->graph;

    text_printf(
        script->out,
        "# gnuplot %s.gp writes SVG; gnuplot -e \"format='pdf'\" %s.gp writes PDF, or PNG.\n",
        graph->name, graph->name);
    text_printf(script->out,
                "name = '%s'\nwidth = %d\nheight = %d\nload 'style.gp'\ndata = name . '.dat'\nset "
                "multiplot\n\n",
                graph->name, WIDTH, script->height);
    text_printf(script->out, "set label 1 %s at screen px(14), from_top(18) font title_font\n",
                quoted(script, graph->title, LONGEST_TITLE));
    text_printf(script->out,
                "set label 2 %s at screen px(14), from_top(38) font small_font tc rgb grey\n",
                quoted(script, graph->subtitle, LONGEST_SUBTITLE));
    if (graph->hides_intervals)
        text_printf(script->out,
                    "set label 5 'Figures without whiskers are the least sure: their intervals are "
                    "too wide to draw.' "
                    "at screen px(14), from_top(%d) font small_font\n",
                    38 + NOTE_ROW);
    text_printf(script->out, "set tmargin at screen from_top(%d)\nset bmargin at screen py(%d)\n",
                header_height(graph), AXIS + script->legend_height);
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
        const bool late = mark->place.x > (range.least + range.most) / 2;

        text_printf(script->out,
                    "set arrow from first %.10g, graph 0 to first %.10g, graph 1 nohead lc rgb %s "
                    "dt dash(%d) back\n",
                    mark->place.x, mark->place.x, color, mark->minor ? 2 : 1);
        text_printf(script->out,
                    "set label %s at first %.10g, graph %.2f %s offset %.1f, 0 font small_font tc "
                    "rgb %s front\n",
                    quoted(script, mark->place.label, LONGEST_LABEL), mark->place.x,
                    mark->minor ? 0.04 + 0.05 * row : 0.96 - 0.05 * row, late ? "right" : "left",
                    late ? -0.5 : 0.5, color);
    }
}

/* A plot of its own, since gnuplot fits a legend to the width of the plot that it belongs to. */
static void write_legend(const Script *script)
{
    const Graph *graph = script->graph;
    const int rows = (graph->legend_count + script->legend_columns - 1) / script->legend_columns;

    text_printf(script->out,
                "\nunset border\nunset tics\nunset grid\nunset label\nunset arrow\nunset "
                "object\nunset xlabel\nunset ylabel\n"
                "set lmargin at screen 0\nset rmargin at screen 1\n"
                "set key at screen 0.5, py(%d) center top vertical maxrows %d\nplot NaN notitle",
                script->legend_height, rows);
    FOR_EACH (const LegendEntry, entry, graph->legend, graph->legend_count) {
        const char *with =
            graph->kind == GRAPH_DOTS || entry->look.dash == LOOK_NONE
                ? "points"
                : arena_printf(script->arena, "linespoints lw %s", width_of(entry->look));

        if (graph->kind == GRAPH_BARS || graph->kind == GRAPH_STACKS)
            text_printf(script->out, ", \\\n    keyentry with boxes lc rgb %s %s",
                        color_of(script, entry->look), fill_of(entry->look));
        else
            text_printf(script->out, ", \\\n    keyentry with %s %s", with,
                        style_of(script, entry->look));
        text_printf(script->out, " title %s", quoted(script, entry->text, LONGEST_LABEL));
    }
}

static void write_line(const Script *script, const Series *series, int block)
{
    const Look look = series->look;
    const bool crowded = series->point_count > 100;

    if (look.dash == LOOK_NONE) {
        text_printf(script->out, "data index %d using 1:2 with points ps %.1f %s notitle", block,
                    crowded ? 0.3 : 0.6, style_of(script, look));
        return;
    }

    text_printf(script->out, "data index %d using 1:2 with linespoints lw %s %s notitle", block,
                width_of(look), style_of(script, look));
    if (!look.published && look.marker != LOOK_NONE)
        text_printf(
            script->out,
            ", \\\n    data index %d using 1:3:(0):($4-$3) with vectors @whisker lc rgb %s notitle",
            block, color_of(script, look));
}

/* The series of one row share this much of its height. */
static const double row_share = 0.76;

static double offset_in_row(const Script *script, int block)
{
    return script->bars_in_row == 1 ? 0 : row_share * ((block + 0.5) / script->bars_in_row - 0.5);
}

/* A ring round each flagged point, and what that means in the top right corner. */
static void write_flags(const Script *script)
{
    const Graph *graph = script->graph;

    for (int i = 0; i < graph->flag_count; i++) {
        const Flag *flag = &graph->flags[i];
        const bool lines = graph->kind == GRAPH_LINES;
        int block = 0;

        for (int earlier = 0; earlier < flag->series; earlier++)
            block += graph->series[earlier].point_count > 0;
        text_printf(script->out,
                    "set label %d '' at first %.10g, %.10g point pt 6 ps 2.2 lc rgb ink front\n",
                    FIRST_FLAG + i, lines ? flag->point.x : flag->point.y.value,
                    lines ? flag->point.y.value : flag->point.x + offset_in_row(script, block));
    }
    if (graph->flag_count > 0)
        text_printf(script->out,
                    "set label 4 %s at screen px(%d), from_top(%d) right font small_font\n",
                    quoted(script, arena_printf(script->arena, "Ringed: %s", graph->flags->text),
                           LONGEST_LABEL),
                    WIDTH - 24, header_height(graph) - NOTE_ROW);
}

static void write_row_series(const Script *script, const Series *series, int block)
{
    const Graph *graph = script->graph;
    const double thickness = row_share / script->bars_in_row;
    const Look look = series->look;
    const char *y = arena_printf(script->arena, "($1%+.4f)", offset_in_row(script, block));

    if (graph->kind == GRAPH_STACKS) {
        text_printf(
            script->out,
            "data index %d using (($3+$4)/2):1:($2/2):(0.34) with boxxyerror lc rgb %s %s notitle",
            block, color_of(script, look), fill_of(look));
        return;
    }

    if (graph->kind == GRAPH_BARS)
        text_printf(
            script->out,
            "data index %d using ($2/2):%s:(abs($2)/2):(%.4f) with boxxyerror lc rgb %s %s notitle",
            block, y, thickness * 0.45, color_of(script, look), fill_of(look));
    else
        text_printf(script->out, "data index %d using 2:%s with points %s notitle", block, y,
                    style_of(script, look));

    if (!look.published)
        text_printf(script->out,
                    ", \\\n    data index %d using 3:%s:($4-$3):(0) with vectors @whisker lc rgb "
                    "ink notitle",
                    block, y);
    if (graph->band == 0)
        text_printf(script->out,
                    ", \\\n    data index %d using 4:%s:(figure($2)) with labels left offset %.1f, "
                    "0 font small_font notitle",
                    block, y, graph->flag_count > 0 ? 1.6 : 0.9);
}

/* For lines, either the published series or the measured ones. */
static void write_plot(const Script *script, bool published)
{
    const Graph *graph = script->graph;
    int block = 0;

    text_add(script->out, "plot NaN notitle");
    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        if (series->point_count == 0)
            continue;

        if (graph->kind != GRAPH_LINES || !script->has_published ||
            series->look.published == published) {
            text_add(script->out, NEXT_ITEM);
            (graph->kind == GRAPH_LINES ? write_line : write_row_series)(script, series, block);
        }
        block++;
    }
    text_add_char(script->out, '\n');
}

static void write_panel(const Script *script, int left, int right, const char *heading)
{
    text_printf(script->out, "\nset lmargin at screen px(%d)\nset rmargin at screen px(%d)\n", left,
                right);
    if (heading)
        text_printf(script->out,
                    "set label 3 '%s' at graph 0.5, 1 center offset 0, 0.6 font bold_font\n",
                    heading);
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
                    "set object 1 rectangle from %s to %s fc rgb shade fs solid noborder behind\n"
                    "set arrow from %s to %s nohead lc rgb grey back\n",
                    edge_at(script, 1 / band, 0), edge_at(script, band, 1), edge_at(script, 1, 0),
                    edge_at(script, 1, 1));
}

static void write_lines(const Script *script)
{
    /* Ticks of more than four digits would push the axis label off the picture. */
    const int digits =
        (int)log10(fmin(fmax(graph_y_range(script->graph, false).most, 1e3), 1e9)) + 1;
    const int left = 84 + (digits - 4) * (CHARACTER + 2);
    const int right = WIDTH - 24;
    const int panel = script->has_published ? (right - left - PANEL_GAP) / 2 : right - left;

    write_value_axis(script, 'y');
    write_x_axis(script, panel);
    write_flags(script);
    write_marks(script);
    write_band(script);

    write_panel(script, left, left + panel, script->has_published ? "Measured" : NULL);
    write_plot(script, false);
    if (!script->has_published)
        return;

    text_add(script->out, "unset label\n");
    write_panel(script, right - panel, right, "Published");
    text_add(script->out, "unset ylabel\nset format y ''\n"
                          "set object 1 rectangle from graph 0, 0 to graph 1, 1 fc rgb shade fs "
                          "solid noborder behind\n");
    write_plot(script, true);
}

static void write_rows(const Script *script)
{
    const Graph *graph = script->graph;
    int widest = 0;

    write_value_axis(script, 'x');
    text_printf(script->out, "set grid noytics\nset yrange [%.1f:-0.5]\nset ytics scale 0 (",
                graph->tick_count - 0.5);
    for (int i = 0; i < graph->tick_count; i++) {
        text_printf(script->out, "%s%s %d", i ? NEXT_ITEM : "",
                    quoted_tick(script, graph->ticks[i].label), i);
        widest = (int)fmax(widest, label_pixels(graph->ticks[i].label));
    }
    text_add(script->out, ")\n");

    write_band(script);
    for (int row = 1; script->bars_in_row > 1 && row < graph->tick_count; row++)
        text_printf(
            script->out,
            "set arrow from graph 0, first %.1f to graph 1, first %.1f nohead lc rgb rule back\n",
            row - 0.5, row - 0.5);

    write_flags(script);
    write_panel(script, widest + 36, WIDTH - 24, NULL);
    write_plot(script, false);
}

void graph_write_script(Text *out, const Graph *graph)
{
    Arena scratch = {0};
    const Script script = lay_out(out, &scratch, graph);

    write_heading(&script);
    (graph->kind == GRAPH_LINES ? write_lines : write_rows)(&script);
    if (graph->legend_count > 0)
        write_legend(&script);
    text_add(out, "\nunset multiplot\nunset output\n");
    arena_free(&scratch);
}
