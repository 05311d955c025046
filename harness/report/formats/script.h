/* A gnuplot script that is being written, and how text goes into it. */
#ifndef HARNESS_REPORT_FORMATS_SCRIPT_H
#define HARNESS_REPORT_FORMATS_SCRIPT_H

#include "harness/report/formats/graph.h"

enum {
    LONGEST_LABEL = 48,
};

/* Between the items of a list, so that no line grows long. */
#define NEXT_ITEM ", \\\n    "

/* Text that has been wrapped. */
typedef struct Block {
    Names lines;
    int width; /* in pixels, as are all lengths here */
} Block;

typedef struct ValueAxis {
    Range shown;
    Tick *ticks;
    int tick_count;
    Block label;
} ValueAxis;

typedef struct Script {
    Text *out;
    Arena *arena;
    const Graph *graph;
    const FigureStyle *style;

    int width;
    int height;
    int pixels_an_inch;
    int text_size;
    int line_height;
    double character; /* a generous mean of their widths */

    /* From the edges of the picture to the plot. */
    int left;
    int right;
    int top;
    int bottom;

    Block title;
    Block notes; /* under the title */
    ValueAxis values;
    Block x_label;     /* of lines */
    Block *row_labels; /* of any other kind */
    Block *legend;
    int legend_columns;
    int legend_column_width;
    int legend_height;
    int bars_in_row;
    bool has_published; /* enough for a panel of their own; single points go with the measured */
} Script;

/* Wrapped to a width, and shortened if it needs more than so many lines. */
Block block_of(const Script *script, const char *text, double pixels, int most_lines);
int label_pixels(const Script *script, const char *label);

/* As a gnuplot string. A tick's label is also taken for a format. */
const char *quoted(const Script *script, const char *text, int columns);
const char *quoted_block(const Script *script, Block block);
const char *quoted_tick(const Script *script, Block block);

/* In gnuplot's words. */
const char *color_of(const Script *script, Look look);
const char *marker_of(const Script *script, Look look);
const char *line_of(const Script *script, Look look);
const char *fill_of(const Script *script, Look look);

#endif
