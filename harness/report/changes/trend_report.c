#include "harness/report/changes/trend_report.h"

#include "harness/io/unicode.h"
#include "harness/report/changes/history_findings.h"
#include "harness/report/formats/page.h"

#include <string.h>

enum {
    MOST_TICKS = 6,          /* as many dates as fit */
    MOST_LABELLED_STEPS = 3, /* the newest, beside the first bad one; the level shows the rest */
    MOST_DOTS = 120          /* in SVG a dot takes seven times the bytes of a corner in a line */
};

static const Night *night_at(const Trends *trends, const TimeSeries *series, int index)
{
    return &trends->history->nights[series->nights[index]];
}

static const char *short_name(Arena *arena, const Night *night)
{
    return night->label ? utf8_shortened(arena, night->label, 14)
                        : arena_printf(arena, "%.10s", night->date);
}

static void add_point(Graph *graph, Series *series, double x, double value)
{
    graph_add_point(graph, series, x, (Estimate){value, value, value});
}

static void add_mark(Graph *graph, int index, const char *label, bool minor)
{
    *ARENA_PUSH(graph->arena, graph->marks, graph->mark_count) =
        (Mark){{index - 0.5, label}, minor};
}

/* A step's place is known only to within a run or two. The index of the nearest value with a new
 * driver, or 0. */
static int driver_change_beside(const Trends *trends, const TimeSeries *series, int step)
{
    static const int offsets[] = {0, -1, 1, -2, 2};

    for (int i = 0; i < COUNT_OF(offsets); i++) {
        const int index = step + offsets[i];
        if (index > 0 && index < series->count &&
            !text_equal(night_at(trends, series, index)->driver,
                        night_at(trends, series, index - 1)->driver))
            return index;
    }
    return 0;
}

/* "4.6 (Core Profile) " is the same in every version, and would leave no room for the rest. */
static const char *driver_label(Arena *arena, const Night *night)
{
    static const char preamble[] = "Profile) ";
    const char *found = strstr(night->environment.gl_version, preamble);

    return arena_printf(arena, "driver: %s",
                        found ? found + strlen(preamble) : night->environment.gl_version);
}

static void mark_step(Graph *graph, const Trends *trends, const Trend *trend, int step)
{
    Arena *arena = graph->arena;
    const Segment *segment = &trend->steps.segments[step];
    const int change = driver_change_beside(trends, trend->series, segment->start);

    if (step + MOST_LABELLED_STEPS < trend->steps.count && step != trend->first_bad)
        return;

    if (change > 0)
        add_mark(graph, change, driver_label(arena, night_at(trends, trend->series, change)), true);
    add_mark(graph, segment->start,
             arena_printf(arena, "%s at %s%s",
                          format_change(arena, segment->level / segment[-1].level),
                          short_name(arena, trend_night(trends, trend, step)),
                          step <= trend->accepted ? " (accepted)" : ""),
             false);
}

static const char *subtitle_of(Arena *arena, const TimeSeries *series)
{
    return series_is_overall(series)
               ? arena_printf(arena, "%s; geometric mean, without accepted steps.", series->device)
               : arena_printf(arena, "%s; %s clock.", series->device, clock_names[series->clock]);
}

static Graph trend_graph(Arena *arena, const Trends *trends, const Trend *trend)
{
    static const Look level_look = {LOOK_INK, LOOK_NONE, 0, false};
    const TimeSeries *series = trend->series;
    const Look run_look = series->count > MOST_DOTS ? (Look){0, LOOK_NONE, 0, .thin = true}
                                                    : (Look){0, 0, LOOK_NONE, false};
    Graph graph = {
        .arena = arena,
        .name = file_name_for(arena, series->name),
        .title = series->identity.id,
        .subtitle = subtitle_of(arena, series),
        .x_label = "Run",
        .y_label = series->reference             ? "Time over the reference's"
                   : series_is_of_metric(series) ? "Time (ms)"
                                                 : "Frame time (ms)",
    };

    Series *runs = graph_add_series(&graph, "each run", run_look);
    for (int i = 0; i < series->count; i++) {
        add_point(&graph, runs, i, series->values[i]);
        if (i % (series->count / MOST_TICKS + 1) == 0)
            graph_add_tick(&graph, i, short_name(arena, night_at(trends, series, i)));
    }

    Series *levels = graph_add_series(&graph, "level", level_look);
    for (int i = 0; i < trend->steps.count; i++) {
        const Segment *segment = &trend->steps.segments[i];

        add_point(&graph, levels, segment->start - 0.5, segment->level);
        add_point(&graph, levels, segment->start + segment->count - 0.5, segment->level);
        if (i > 0)
            mark_step(&graph, trends, trend, i);
    }

    graph_add_legend(&graph, "Each run", run_look);
    graph_add_legend(&graph, "Level", level_look);
    return graph;
}

static void add_graphs(Page *page, Plotter *plotter, const Trends *trends, const Trend *items,
                       int count)
{
    FOR_EACH (const Trend, trend, items, count) {
        Arena scratch = {0};
        Graph graph = trend_graph(&scratch, trends, trend);

        graph_rename(&graph, plotter->style->renames);
        const char *path = plotter_draw(plotter, &graph);
        if (path)
            page_graph(page, (Figure){path, trend->series->name});
        if (path && plotter->style->for_print)
            page_paragraph(page, graph_caption(&scratch, &graph));
        arena_free(&scratch);
    }
}

void trends_write_report(Arena *arena, const HistoryCheck *check, const char *folder,
                         const FigureStyle *style, Problems *problems)
{
    const Trends *trends = &check->trends;
    const Findings findings = history_findings(arena, check);
    Plotter plotter = {arena, path_join(arena, folder, "plots"), style, problems};
    Page page = page_begin(arena, folder, "sm4bench history");

    page_paragraph(&page, findings.summary);
    for (int i = 0; i < findings.notes.count; i++)
        page_warning(&page, findings.notes.items[i]);
    for (int i = 0; i < findings.table_count; i++)
        page_table(&page, &findings.tables[i]);

    if (trends->overall_count > 0)
        page_section(&page, "overall", "The mean of the cases");
    add_graphs(&page, &plotter, trends, trends->overall, trends->overall_count);
    page_section(&page, "trends", "Trends, worst first");
    add_graphs(&page, &plotter, trends, trends->items, trends->count);
    page_save(&page, problems);
}
