#include "harness/report/run/ratio_graphs.h"

#include "harness/report/run/verdict.h"
#include "harness/results/clocks.h"

#include <math.h>

/* Two rivals within the first factor call for a graph. Those within the second join it. */
static const double close_factor = 1.15;
static const double joining_factor = 1.5;

enum {
    MOST_RIVALS = 14
};

typedef struct Rivalry {
    const Plotting *plotting;
    const Grouping *rivals;
    const Grouping *places; /* NULL where the rivals are the bars of a single series */
    int place_count;
    const CaseResult **cases; /* by run, rival and place */
} Rivalry;

static const CaseResult **case_at(const Rivalry *rivalry, int run, int rival, int place)
{
    return &rivalry->cases[(run * rivalry->rivals->count + rival) * rivalry->place_count + place];
}

static Rivalry find_rivalry(const Plotting *plotting, int panel, const Graph *plain)
{
    const Dataset *dataset = &plotting->dataset;
    const bool are_bars = plotting->lines.count == 1 && plain->kind != GRAPH_LINES;
    Rivalry rivalry = {plotting, are_bars ? &plotting->places : &plotting->lines,
                       are_bars ? NULL : &plotting->places, are_bars ? 1 : plotting->places.count};

    if (rivalry.rivals->count > MOST_RIVALS)
        return rivalry;

    rivalry.cases =
        arena_alloc(dataset->arena,
                    (size_t)dataset->measured_origins * rivalry.rivals->count * rivalry.place_count,
                    sizeof *rivalry.cases);
    for (int i = 0; i < dataset->count; i++) {
        const Datum *datum = &dataset->data[i];

        if (datum->result && isfinite(datum->figure.value) && plotting->panels.group_of[i] == panel)
            *case_at(&rivalry, datum->origin, rivalry.rivals->group_of[i],
                     rivalry.places ? rivalry.places->group_of[i] : 0) = datum->result;
    }
    return rivalry;
}

/* NaN unless the two were measured in turns. */
static Estimate paired_ratio(const Rivalry *rivalry, int run, int rival, int baseline, int place)
{
    const ScenarioResults *scenario = rivalry->plotting->dataset.scenario;
    const CaseResult *top = *case_at(rivalry, run, rival, place);
    const CaseResult *bottom = *case_at(rivalry, run, baseline, place);
    Quantity cost = rivalry->plotting->spec->value;

    if (!top || !bottom || !shared_rounds(top, bottom))
        return (Estimate){NAN, NAN, NAN};
    if (cost.kind == QUANTITY_RATE)
        cost.kind = QUANTITY_NS;
    return quantity_ratio(&scenario->outline, NULL, top, bottom, cost,
                          clock_in_common(top->clock, bottom), ALPHA);
}

/* The typical factor between two rivals, either way; NaN if they have no ratio. */
static double distance(const Rivalry *rivalry, int rival, int baseline)
{
    double sum = 0;
    int count = 0;

    for (int run = 0; run < rivalry->plotting->dataset.measured_origins; run++) {
        for (int place = 0; place < rivalry->place_count; place++) {
            const double apart =
                fabs(log(paired_ratio(rivalry, run, rival, baseline, place).value));

            sum += isfinite(apart) ? apart : 0;
            count += isfinite(apart);
        }
    }
    return count ? exp(sum / count) : NAN;
}

static void add_line(Graph *graph, const Rivalry *rivalry, int run, int rival, int baseline)
{
    const Dataset *dataset = &rivalry->plotting->dataset;
    const char *label = group_label(dataset, rivalry->rivals, rival);
    const char *name = dataset->measured_origins == 1 ? label
                                                      : arena_printf(graph->arena, "%s: %s", label,
                                                                     dataset->origins[run].name);
    const Look look = {rival, rival, run};
    Series *series = graph_add_series(graph, name, look);

    for (int place = 0; place < rivalry->place_count; place++)
        graph_add_point(graph, series, graph->ticks[place].x,
                        paired_ratio(rivalry, run, rival, baseline, place));
    if (series->point_count > 0)
        graph_add_legend(graph, name, look);
}

static void add_rows(Graph *graph, const Rivalry *rivalry, int run, int rival, int baseline)
{
    const Dataset *dataset = &rivalry->plotting->dataset;
    Series *series = graph_add_series(graph, group_label(dataset, rivalry->rivals, rival),
                                      (Look){rival, rival, LOOK_NONE});

    for (int place = 0; place < rivalry->place_count; place++) {
        const Estimate ratio = paired_ratio(rivalry, run, rival, baseline, place);
        Names words = {0};

        if (!isfinite(ratio.value))
            continue;
        if (dataset->measured_origins > 1)
            names_append(graph->arena, &words, dataset->origins[run].name);
        if (rivalry->place_count > 1)
            names_append(graph->arena, &words, group_label(dataset, rivalry->places, place));
        names_append(graph->arena, &words, series->name);

        graph_add_point(graph, series, graph->tick_count, ratio);
        graph_add_tick(graph, graph->tick_count, names_join(graph->arena, words, ", "));
    }
}

static Graph begin_graph(const Graph *plain, const char *baseline)
{
    const bool lines = plain->kind == GRAPH_LINES;

    return (Graph){
        .arena = plain->arena,
        .kind = lines ? GRAPH_LINES : GRAPH_DOTS,
        .title = arena_printf(plain->arena, "%s: paired ratios", plain->title),
        .subtitle = plain->subtitle,
        .key =
            arena_printf(plain->arena, "%s Shaded: ±%.0f%%.", plain->key, 100 * (RATIO_MARGIN - 1)),
        .x_label = plain->x_label,
        .y_label = arena_printf(plain->arena, "Time over “%s”", baseline),
        .method = plain->method,
        .x_log = plain->x_log,
        .band = RATIO_MARGIN,
        .ticks = lines ? plain->ticks : NULL,
        .tick_count = lines ? plain->tick_count : 0,
    };
}

void add_ratio_graphs(Graphs *graphs, const Plotting *plotting, int panel, const Graph *plain)
{
    const Quantity value = plotting->spec->value;
    const Rivalry rivalry = find_rivalry(plotting, panel, plain);
    const int count = rivalry.rivals->count;
    bool taken[MOST_RIVALS] = {0};

    if (!rivalry.cases || value.kind == QUANTITY_METRIC || quantity_is_net(value))
        return;

    for (int baseline = 0; baseline < count; baseline++) {
        bool has_close_rival = false;

        for (int rival = baseline + 1; rival < count && !taken[baseline]; rival++)
            has_close_rival |= !taken[rival] && distance(&rivalry, rival, baseline) < close_factor;
        if (!has_close_rival)
            continue;

        Graph graph = begin_graph(plain, group_label(&plotting->dataset, rivalry.rivals, baseline));
        graph.name = arena_printf(graph.arena, "%s_ratio_%d", plain->name, baseline + 1);

        for (int rival = 0; rival < count; rival++) {
            const double apart = rival == baseline ? NAN : distance(&rivalry, rival, baseline);

            for (int run = 0; apart < joining_factor && run < plotting->dataset.measured_origins;
                 run++)
                (graph.kind == GRAPH_LINES ? add_line : add_rows)(&graph, &rivalry, run, rival,
                                                                  baseline);
            taken[rival] |= apart < joining_factor;
        }
        *ARENA_PUSH(graph.arena, graphs->items, graphs->count) = graph;
    }
}
