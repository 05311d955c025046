/* A scenario's graphs. */
#ifndef HARNESS_REPORT_RUN_GRAPHS_H
#define HARNESS_REPORT_RUN_GRAPHS_H

#include "harness/report/formats/graph.h"
#include "harness/report/run/scenario_results.h"

enum {
    MOST_GRAPHS = 64
};

typedef struct Graphs {
    Graph *items;
    int count;
    bool cut_short; /* there were more than MOST_GRAPHS */
} Graphs;

Graphs scenario_graphs(Arena *arena, const ScenarioResults *scenario);

#endif
