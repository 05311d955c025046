#include "harness/report/formats/graph.h"

#include "harness/io/escape.h"

#include <math.h>

Series *graph_add_series(Graph *graph, const char *name, Look look)
{
    Series *series = ARENA_PUSH(graph->arena, graph->series, graph->series_count);

    *series = (Series){.name = name, .look = look};
    return series;
}

void graph_add_point(Graph *graph, Series *series, double x, Estimate y)
{
    Estimate wide = {0};

    if (graph->kind != GRAPH_STACKS && !estimate_has_interval(y)) {
        wide = y.low < y.high ? y : wide;
        graph->has_wide_intervals |= y.low < y.high;
        y.low = y.high = y.value;
    }
    if (isfinite(y.value) && isfinite(y.low) && isfinite(y.high))
        *ARENA_PUSH(graph->arena, series->points, series->point_count) = (GraphPoint){x, y, wide};
}

void graph_flag_last_point(Graph *graph, const Series *series, const char *text)
{
    if (series->point_count > 0)
        *ARENA_PUSH(graph->arena, graph->flags, graph->flag_count) =
            (Flag){(int)(series - graph->series), series->points[series->point_count - 1], text};
}

void graph_add_legend(Graph *graph, const char *text, Look look)
{
    *ARENA_PUSH(graph->arena, graph->legend, graph->legend_count) = (LegendEntry){text, look};
}

void graph_add_tick(Graph *graph, double x, const char *label)
{
    *ARENA_PUSH(graph->arena, graph->ticks, graph->tick_count) = (Tick){x, label};
}

static Range including(Range range, double least, double most)
{
    return (Range){fmin(range.least, least), fmax(range.most, most)};
}

Range graph_x_range(const Graph *graph)
{
    Range range = {INFINITY, -INFINITY};

    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        for (int i = 0; i < series->point_count; i++)
            range = including(range, series->points[i].x, series->points[i].x);
    }
    return range;
}

bool graph_has_points(const Graph *graph)
{
    return isfinite(graph_x_range(graph).least);
}

Range graph_y_range(const Graph *graph, bool intervals)
{
    Range range = {INFINITY, -INFINITY};

    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        for (int i = 0; i < series->point_count; i++) {
            const Estimate y = series->points[i].y;
            range =
                intervals ? including(range, y.low, y.high) : including(range, y.value, y.value);
        }
    }
    return range;
}

void graph_rename(Graph *graph, Renames *renames)
{
    graph->title = renamed(renames, graph->title, graph->title);
    graph->x_label = renamed(renames, graph->x_label, graph->x_label);
    graph->y_label = renamed(renames, graph->y_label, graph->y_label);
    FOR_EACH (Tick, tick, graph->ticks, graph->tick_count)
        tick->label = renamed(renames, tick->label, tick->label);
    FOR_EACH (LegendEntry, entry, graph->legend, graph->legend_count)
        entry->text = renamed(renames, entry->text, entry->text);
}

/* Each sentence has a space before it. */
static const char *whole_key(Arena *arena, const Graph *graph)
{
    return arena_printf(
        arena, "%s%s%s%s", graph->key ? " " : "", graph->key ? graph->key : "",
        graph->has_wide_intervals
            ? " Dotted whiskers are too wide to draw whole: those figures are the least sure."
            : "",
        graph->flag_count > 0 ? arena_printf(arena, " Ringed: %s.", graph->flags->text) : "");
}

const char *graph_notes(Arena *arena, const Graph *graph)
{
    return arena_printf(arena, "%s%s", graph->subtitle, whole_key(arena, graph));
}

const char *graph_caption(Arena *arena, const Graph *graph)
{
    return arena_printf(arena, "%s.%s %s", graph->title, whole_key(arena, graph),
                        graph->method ? graph->method : graph->subtitle);
}

static void add_comment(Text *out, const char *text)
{
    text_add(out, "# ");
    escape(out, MARKUP_TERMINAL, text);
    text_add_char(out, '\n');
}

void graph_write_data(Text *out, const Graph *graph)
{
    add_comment(out, graph->title);
    add_comment(out, graph->subtitle);
    add_comment(out, graph->y_label);
    add_comment(out, "Columns: x, value, and the ends of its interval. One block a series.");

    FOR_EACH (const Series, series, graph->series, graph->series_count) {
        if (series->point_count == 0)
            continue;

        add_comment(out, series->name);
        FOR_EACH (const GraphPoint, point, series->points, series->point_count) {
            text_printf(out, "%.10g %.7g", point->x, point->y.value);
            if (!series->look.thin)
                text_printf(out, " %.7g %.7g", point->y.low, point->y.high);
            text_add_char(out, '\n');
        }
        text_add(out, "\n\n");
    }
}
