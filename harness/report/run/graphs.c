#include "harness/report/run/graphs.h"

#include "harness/io/escape.h"
#include "harness/report/run/dataset.h"
#include "harness/report/run/ratio_graphs.h"

#include <math.h>

/* More lines than this cannot be told apart, and go on to a further graph. */
enum {
    MOST_LINES = 14
};

static const cJSON *x_value(const Plotting *plotting, int place)
{
    return plotting->spec->x ? json_get(plotting->places.examples[place], plotting->spec->x) : NULL;
}

static bool has_numeric_x(const Plotting *plotting)
{
    for (int place = 0; place < plotting->places.count; place++) {
        if (!cJSON_IsNumber(x_value(plotting, place)))
            return false;
    }
    return plotting->places.count > 1;
}

/* Whether the values of x are spread more evenly by their ratios than by their differences. */
static bool x_multiplies(const Plotting *plotting)
{
    const int last = plotting->places.count - 1;
    const double least = x_value(plotting, 0)->valuedouble;
    const double middle = x_value(plotting, last / 2)->valuedouble;
    const double most = x_value(plotting, last)->valuedouble;
    const int steps = last / 2;
    const double even = (double)steps / last;

    return least > 0 && last >= 2 &&
           fabs(log(middle / least) / log(most / least) - even) <
               fabs((middle - least) / (most - least) - even);
}

static const char *hardware(Arena *arena, const ScenarioResults *scenario)
{
    Runs runs = {0};
    Names names = {0};

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        if (part->case_count > 0) {
            *ARENA_PUSH(arena, runs.items, runs.count) = part->run;
            names_append(arena, &names, part->name);
        }
    }
    return results_hardware(arena, runs, names.items);
}

/* Colour tells lines apart and dashes their origins, unless there is only the one line. */
static Look look_of(const Plotting *plotting, int origin, int line)
{
    const Dataset *dataset = &plotting->dataset;
    const bool published = origin >= dataset->measured_origins;

    if (plotting->lines.count == 1)
        return (Look){origin, origin, published, published};
    return (Look){line, line, published ? dataset->measured_origins : origin, published};
}

/* With a line for each technique, a second published device makes a tangle. The tables have them
 * all, and a paper names its newest last. */
static bool is_drawn(const Graph *graph, const Plotting *plotting, int origin)
{
    const Dataset *dataset = &plotting->dataset;

    return origin < dataset->measured_origins || origin == dataset->origin_count - 1 ||
           plotting->lines.count == 1 || graph->kind != GRAPH_LINES;
}

static void add_series(Graph *graph, const Plotting *plotting, int panel, int origin, int line)
{
    const Dataset *dataset = &plotting->dataset;
    const char *label = group_label(dataset, &plotting->lines, line);
    const char *origin_name = dataset->origins[origin].name;
    const char *name = plotting->lines.count == 1 ? origin_name
                       : dataset->origin_count == 1
                           ? label
                           : arena_printf(graph->arena, "%s: %s", label, origin_name);
    Series *series = graph_add_series(graph, name, look_of(plotting, origin, line));
    Arena scratch = {0};
    const Datum **at_place = arena_alloc(&scratch, plotting->places.count, sizeof *at_place);

    for (int i = 0; i < dataset->count; i++) {
        if (dataset->data[i].origin == origin && plotting->lines.group_of[i] == line &&
            plotting->panels.group_of[i] == panel)
            at_place[plotting->places.group_of[i]] = &dataset->data[i];
    }

    for (int place = 0; place < plotting->places.count; place++) {
        const Datum *datum = at_place[place];

        if (datum)
            graph_add_point(graph, series, graph->ticks[place].x, datum->figure);
        if (datum && datum->result && isfinite(datum->figure.value) &&
            quantity_is_at_floor(dataset->origins[origin].run, datum->result,
                                 plotting->spec->value))
            graph_flag_last_point(graph, series, "at the floor");
    }
    arena_free(&scratch);
}

/* An entry for each series while they are few; otherwise one a colour and one a kind of dash. */
static void add_legend(Graph *graph, const Plotting *plotting, int first_line, int end_line)
{
    const Dataset *dataset = &plotting->dataset;

    if (graph->kind != GRAPH_LINES || plotting->lines.count == 1 || dataset->origin_count == 1 ||
        (graph->series_count <= 4 && dataset->measured_origins == dataset->origin_count)) {
        for (int i = 0; graph->series_count > 1 && i < graph->series_count; i++) {
            if (graph->series[i].point_count > 0)
                graph_add_legend(graph, graph->series[i].name, graph->series[i].look);
        }
        return;
    }

    for (int line = first_line; line < end_line; line++)
        graph_add_legend(graph, group_label(dataset, &plotting->lines, line),
                         look_of(plotting, 0, line));
    for (int origin = dataset->measured_origins == 1; origin < dataset->origin_count; origin++) {
        if (is_drawn(graph, plotting, origin))
            graph_add_legend(
                graph, dataset->origins[origin].name,
                (Look){LOOK_GREY, LOOK_NONE, look_of(plotting, origin, 0).dash, false});
    }
}

static void choose_scales(Graph *graph, const Plotting *plotting)
{
    const PlotSpec *spec = plotting->spec;
    const Range values = graph_y_range(graph, false);
    const double span = values.most / values.least;

    if (graph->kind == GRAPH_LINES && graph->ticks[0].x > 0)
        graph->x_log =
            spec->x_scale == SCALE_AUTO ? x_multiplies(plotting) : spec->x_scale == SCALE_LOG;
    if (graph_y_range(graph, true).least > 0)
        graph->y_log = spec->y_scale == SCALE_AUTO ? span > (graph->x_log ? 4 : 40)
                                                   : spec->y_scale == SCALE_LOG;
    if (graph->kind == GRAPH_BARS && graph->y_log)
        graph->kind = GRAPH_DOTS;
}

static Graph make_graph(const Plotting *plotting, int panel, int first_line)
{
    const Dataset *dataset = &plotting->dataset;
    const Outline *outline = &dataset->scenario->outline;
    const char *x = plotting->spec->x;
    const int end_line = first_line + MOST_LINES < plotting->lines.count ? first_line + MOST_LINES
                                                                         : plotting->lines.count;
    Graph graph = {
        .arena = dataset->arena,
        .kind = has_numeric_x(plotting) ? GRAPH_LINES : GRAPH_BARS,
        .title = outline->title,
        .subtitle = hardware(dataset->arena, dataset->scenario),
        .x_label = x ? outline_key_heading(dataset->arena, outline, x) : "",
        .y_label = quantity_title(dataset->arena, dataset->scenario, plotting->spec->value),
        .y_from_zero = true,
        .key = WHISKERS_KEY,
        .method = scenario_method(dataset->arena, dataset->scenario),
    };

    if (plotting->panels.keys.count > 0)
        graph.title = arena_printf(graph.arena, "%s: %s", outline->title,
                                   group_label(dataset, &plotting->panels, panel));

    for (int place = 0; place < plotting->places.count; place++) {
        if (graph.kind == GRAPH_LINES)
            graph_add_tick(&graph, x_value(plotting, place)->valuedouble,
                           outline_value_label(graph.arena, outline, x, x_value(plotting, place)));
        else
            graph_add_tick(&graph, place, group_label(dataset, &plotting->places, place));
    }

    for (int line = first_line; line < end_line; line++) {
        for (int origin = 0; origin < dataset->origin_count; origin++) {
            if (is_drawn(&graph, plotting, origin))
                add_series(&graph, plotting, panel, origin, line);
        }
    }

    choose_scales(&graph, plotting);
    add_legend(&graph, plotting, first_line, end_line);
    return graph;
}

static void add_stack(Graph *graph, Names *passes, const CaseResult *result, const Outline *outline)
{
    Arena *arena = graph->arena;
    double start = 0;

    for (int pass = 0; pass < result->samples.passes.count; pass++) {
        const char *name = result->samples.passes.items[pass];
        const double ms = result->pass_ms[pass].value;
        const int index = names_add(arena, passes, name);

        if (index == graph->series_count) {
            const char *key = arena_printf(arena, "pass.%s", name);
            const char *label = outline_key_label(outline, key);
            const Look look = {index, LOOK_NONE, 0, false};

            graph_add_series(graph, name, look);
            graph_add_legend(graph, label == key ? name : label, look);
        }
        graph_add_point(graph, &graph->series[index], graph->tick_count,
                        (Estimate){ms, start, start + ms});
        start += ms;
    }
}

/* A bar for each case, in which its passes follow each other. */
static Graph passes_graph(Arena *arena, const ScenarioResults *scenario)
{
    Names passes = {0};
    Graph graph = {
        .arena = arena,
        .kind = GRAPH_STACKS,
        .name = arena_printf(arena, "%s_passes", file_name_for(arena, scenario->outline.name)),
        .title = arena_printf(arena, "%s: the passes of a frame", scenario->outline.title),
        .subtitle = hardware(arena, scenario),
        .y_label = renamed(scenario->outline.renames, "Time (ms)", "Time (ms)"),
        .method = scenario_method(arena, scenario),
        .y_from_zero = true,
    };

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        for (int i = 0; i < part->case_count; i++) {
            const CaseResult *result = part->cases[i];
            if (result->status != STATUS_OK || !(result->pass_ms[0].value > 0))
                continue;

            add_stack(&graph, &passes, result, &scenario->outline);
            graph_add_tick(&graph, graph.tick_count, case_label(arena, scenario, part, result));
        }
    }
    return graph;
}

Graphs scenario_graphs(Arena *arena, const ScenarioResults *scenario)
{
    const Outline *outline = &scenario->outline;
    const char *stem = file_name_for(arena, outline->name);
    Graphs graphs = {0};
    int drawn = 0;

    FOR_EACH (const PlotSpec, given, outline->plots, outline->plot_count) {
        PlotSpec shown = *given;
        const PlotSpec *spec = &shown;

        shown.value = quantity_to_show(scenario, given->value);
        if (graphs.count > 0 && shown.value.kind != given->value.kind)
            continue;

        Plotting plotting = {.spec = spec, .dataset = dataset_create(arena, scenario, spec->value)};
        Names x_keys = {0};

        if (spec->x)
            names_append(arena, &x_keys, spec->x);
        plotting.places = dataset_group(&plotting.dataset, x_keys);
        plotting.lines = dataset_group(&plotting.dataset, spec->series);
        plotting.panels = dataset_group(&plotting.dataset, spec->panels);

        for (int panel = 0; panel < plotting.panels.count; panel++) {
            for (int line = 0; line < plotting.lines.count; line += MOST_LINES) {
                graphs.cut_short = drawn == MOST_GRAPHS;
                if (graphs.cut_short)
                    return graphs;
                Graph graph = make_graph(&plotting, panel, line);

                /* No scenario's file name has an underscore, so these cannot collide with one. */
                drawn++;
                graph.name = drawn > 1 ? arena_printf(arena, "%s_%d", stem, drawn) : stem;
                *ARENA_PUSH(arena, graphs.items, graphs.count) = graph;
                if (line == 0)
                    add_ratio_graphs(&graphs, &plotting, panel, &graph);
            }
        }
    }

    const Graph passes = passes_graph(arena, scenario);
    if (passes.series_count > 1)
        *ARENA_PUSH(arena, graphs.items, graphs.count) = passes;
    return graphs;
}
