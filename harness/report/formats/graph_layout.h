/* Where the parts of a graph go. gnuplot only estimates the size of text, and differently for each
 * format, so margins, line breaks and the legend's places are worked out here. */
#ifndef HARNESS_REPORT_FORMATS_GRAPH_LAYOUT_H
#define HARNESS_REPORT_FORMATS_GRAPH_LAYOUT_H

#include "harness/report/formats/script.h"

enum {
    LEGEND_SAMPLE = 34, /* the width of a line's, with the gap after it */
    PANEL_GAP = 14,
};

Script graph_lay_out(Text *out, Arena *arena, const Graph *graph, const FigureStyle *style);

/* The width of the plot, or of each of its two. */
int panel_pixels(const Script *script);

int legend_row_height(const Script *script, int row);

#endif
