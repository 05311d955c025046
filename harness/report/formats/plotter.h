/* Puts graphs in a folder and has gnuplot draw them. */
#ifndef HARNESS_REPORT_FORMATS_PLOTTER_H
#define HARNESS_REPORT_FORMATS_PLOTTER_H

#include "harness/io/problems.h"
#include "harness/report/formats/graph.h"

/* Start with the first four set. */
typedef struct Plotter {
    Arena *arena;
    const char *folder;
    const FigureStyle *style;
    Problems *problems;
    bool prepared;
    bool broken; /* gnuplot is missing or the folder unwritable, which has been said */
} Plotter;

/* Writes the data, the script, the pictures, and for print the caption. Returns the SVG's path; or
 * NULL, after a problem unless the graph has no points. Without gnuplot the data and the script are
 * still written. */
const char *plotter_draw(Plotter *plotter, const Graph *graph);

#endif
