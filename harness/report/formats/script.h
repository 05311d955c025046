/* A gnuplot script that is being written, and how text goes into it. */
#ifndef HARNESS_REPORT_FORMATS_SCRIPT_H
#define HARNESS_REPORT_FORMATS_SCRIPT_H

#include "harness/report/formats/graph.h"

enum {
    CHARACTER = 8, /* pixels */
    LONGEST_TITLE = 76,
    LONGEST_LABEL = 48,
};

/* Between the items of a list, so that no line grows long. */
#define NEXT_ITEM ", \\\n    "

typedef struct Script {
    Text *out;
    Arena *arena;
    const Graph *graph;
    int height;
    int legend_columns;
    int legend_height;
    int bars_in_row;
    bool has_published; /* enough for a panel of their own; single points go with the measured */
} Script;

/* The text as a gnuplot string, shortened to so many columns. */
const char *quoted(const Script *script, const char *text, int columns);
const char *quoted_tick(const Script *script, const char *label);
int label_pixels(const char *label);

#endif
