/* A graph, described without regard to what it shows, and written as gnuplot data and script. */
#ifndef HARNESS_REPORT_FORMATS_GRAPH_H
#define HARNESS_REPORT_FORMATS_GRAPH_H

#include "base/text.h"
#include "harness/report/formats/figure_style.h"
#include "harness/stats/estimate.h"

typedef enum GraphKind {
    GRAPH_LINES,  /* value against x; published series get a panel of their own */
    GRAPH_BARS,   /* a row for each category, whose index is x */
    GRAPH_DOTS,   /* the same with a dot in place of a bar, for an axis that has no zero */
    GRAPH_STACKS, /* rows again; each series has a piece of the bar, from a point's low to its high
                   */
} GraphKind;

typedef struct GraphPoint {
    double x;
    Estimate y;
    Estimate wide; /* an interval that is too wide for the axis, which `y` then lacks; or zeroed */
} GraphPoint;

/* Indices into the styles of scripts/style.gp. */
typedef struct Look {
    int color;  /* or LOOK_GREY, or LOOK_INK */
    int marker; /* or LOOK_NONE */
    int dash;   /* or LOOK_NONE, for no line */
    bool published;
    bool thin; /* for a line through hundreds of points, without markers or intervals */
} Look;

enum {
    LOOK_INK = -2,
    LOOK_GREY = -1,
    LOOK_NONE = -1
};

typedef struct Series {
    const char *name; /* for the data file */
    Look look;
    GraphPoint *points;
    int point_count;
} Series;

typedef struct LegendEntry {
    const char *text;
    Look look;
} LegendEntry;

/* A place on the x axis with a label: a tick, a category, or a vertical mark. */
typedef struct Tick {
    double x;
    const char *label;
} Tick;

typedef struct Mark {
    Tick place;
    bool minor;
} Mark;

/* A few words beside a point. */
typedef struct Flag {
    int series;
    GraphPoint point;
    const char *text;
} Flag;

#define WHISKERS_KEY "Whiskers are 95% intervals."

/* Start with `arena` set. All text may be the user's. */
typedef struct Graph {
    Arena *arena;
    GraphKind kind;
    const char *name; /* of its files, from file_name_for */
    const char *title;
    const char *subtitle; /* the hardware, as a rule */
    const char *x_label;
    const char *y_label;
    bool x_log;
    bool y_log;
    bool y_from_zero;
    double band; /* if above 0, shades the values from 1 / band to band */

    Series *series;
    int series_count;
    LegendEntry *legend;
    int legend_count;
    Tick *ticks;
    int tick_count;
    Mark *marks;
    int mark_count;
    Flag *flags;
    int flag_count;
    bool has_wide_intervals; /* set by graph_add_point */
    const char *key;         /* sentences on what its whiskers and shades mean; may be NULL */
    const char *method;      /* the subtitle at length, for a caption; may be NULL */
} Graph;

/* The pointer is good until the next series is added. */
Series *graph_add_series(Graph *graph, const char *name, Look look);

/* Leaves out a point that has no finite value. */
void graph_add_point(Graph *graph, Series *series, double x, Estimate y);
void graph_flag_last_point(Graph *graph, const Series *series, const char *text);
void graph_add_legend(Graph *graph, const char *text, Look look);
void graph_add_tick(Graph *graph, double x, const char *label);

typedef struct Range {
    double least;
    double most;
} Range;

/* Of the points' x; and of their values, or of their whole intervals. Empty if least > most. */
Range graph_x_range(const Graph *graph);
Range graph_y_range(const Graph *graph, bool intervals);

bool graph_has_points(const Graph *graph);

/* Gives the user's words to its title, axes, rows and legend. */
void graph_rename(Graph *graph, Renames *renames);

/* Its subtitle, and what its marks mean. */
const char *graph_notes(Arena *arena, const Graph *graph);
const char *graph_caption(Arena *arena, const Graph *graph);

/* NAME.dat, and the script NAME.gp that reads it and style.gp. The graph has to have points. */
void graph_write_data(Text *out, const Graph *graph);
void graph_write_script(Text *out, const Graph *graph, const FigureStyle *style);

#endif
