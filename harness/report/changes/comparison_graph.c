#include "harness/report/changes/comparison_report.h"

#include <math.h>

static void add_row(Graph *graph, Series *series, const char *label, Estimate ratio)
{
    graph_add_point(graph, series, graph->tick_count, ratio);
    graph_add_tick(graph, graph->tick_count, label);
}

/* A screened case's interval is made to hold among all the cases, and would hide the others. */
static Estimate ratio_to_draw(const ComparedCase *compared)
{
    const double value = compared->judgement.ratio.value;
    return compared_was_only_screened(compared) ? (Estimate){value, value, value}
                                                : compared->judgement.ratio;
}

static Verdict shown_as(const Judgement *judgement)
{
    return judgement->verdict == VERDICT_NONE ? VERDICT_INCONCLUSIVE : judgement->verdict;
}

static bool any_only_screened(const Comparison *comparison)
{
    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        if (compared_was_only_screened(compared))
            return true;
    }
    return false;
}

Graph comparison_graph(const Comparison *comparison, Renames *renames)
{
    static const Look looks[] = {
        [VERDICT_SLOWER] = {1, 1},
        [VERDICT_FASTER] = {2, 2},
        [VERDICT_INCONCLUSIVE] = {LOOK_GREY, 3},
        [VERDICT_SAME] = {0, 0},
    };
    Arena *arena = comparison->arena;
    const char *const names[] = {
        renamed(renames, comparison->side_names[0], comparison->side_names[0]),
        renamed(renames, comparison->side_names[1], comparison->side_names[1])};
    Graph graph = {
        .arena = arena,
        .kind = GRAPH_DOTS,
        .name = "ratios",
        .title = arena_printf(arena, "%s against %s", names[1], names[0]),
        .subtitle =
            arena_printf(arena, "%s: %s. %s: %s.", names[0], comparison->environments[0]->renderer,
                         names[1], comparison->environments[1]->renderer),
        .y_label =
            arena_printf(arena, "Time of %s over %s (shaded: the threshold)", names[1], names[0]),
        .key = any_only_screened(comparison)
                   ? "A point without whiskers was only screened, and is the least sure."
                   : NULL,
        .method = names_join(arena, comparison->notes, "; "),
        .y_log = true,
        .band = fmax(1 + comparison->threshold, 1.0001),
    };

    const ComparedMean *overall =
        comparison->mean_count > 0 && comparison->means->case_count > 1 ? comparison->means : NULL;
    if (overall)
        add_row(&graph, graph_add_series(&graph, "overall", looks[shown_as(&overall->judgement)]),
                "Overall (geometric mean)", overall->judgement.ratio);

    for (Verdict change = VERDICT_SLOWER; change <= VERDICT_SAME; change++) {
        Series *series = graph_add_series(&graph, verdict_names[change], looks[change]);

        FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
            if (compared_has_ratio(compared) && shown_as(&compared->judgement) == change)
                add_row(&graph, series, compared->judgement.id, ratio_to_draw(compared));
        }
        if (series->point_count > 0 || (overall && shown_as(&overall->judgement) == change))
            graph_add_legend(&graph, verdict_names[change], looks[change]);
    }
    graph_rename(&graph, renames);
    return graph;
}
