/* Where rivals are close, their lines hide each other and carry the machine's drift. A graph of
 * their paired ratios has neither fault. */
#ifndef HARNESS_REPORT_RUN_RATIO_GRAPHS_H
#define HARNESS_REPORT_RUN_RATIO_GRAPHS_H

#include "harness/report/run/dataset.h"
#include "harness/report/run/graphs.h"

/* The figures of a scenario's plot, grouped as its graphs show them. */
typedef struct Plotting {
    const PlotSpec *spec;
    Dataset dataset;
    Grouping places; /* along x */
    Grouping lines;
    Grouping panels;
} Plotting;

/* Adds one for each group of close rivals in a panel, whose graph is `plain`. */
void add_ratio_graphs(Graphs *graphs, const Plotting *plotting, int panel, const Graph *plain);

#endif
