/* What a scenario says about presenting its results: tables, plots, published figures, claims.
 * It is read from a scenario file, and again from the copy that a result holds. */
#ifndef HARNESS_INPUT_SCENARIO_OUTLINE_H
#define HARNESS_INPUT_SCENARIO_OUTLINE_H

#include "harness/input/scenario/params.h"
#include "harness/io/renames.h"

typedef enum QuantityKind {
    QUANTITY_FPS,
    QUANTITY_FRAME_MS,
    QUANTITY_RATE,       /* millions of work units a second */
    QUANTITY_NS,         /* a work unit */
    QUANTITY_NET_NS,     /* the same, less that of the baseline case */
    QUANTITY_NET_CYCLES, /* the same, in CPU cycles */
    QUANTITY_SUBMIT_MS,  /* the CPU's time to issue a frame */
    QUANTITY_CPU_MS,     /* the CPU time that the worker's threads spend on issuing it */
    QUANTITY_NET_CPU_NS, /* QUANTITY_NET_NS and QUANTITY_NET_CYCLES on that clock */
    QUANTITY_NET_CPU_CYCLES,
    QUANTITY_PASS,   /* the time of one pass of a frame */
    QUANTITY_METRIC, /* a figure that the workload reports */
} QuantityKind;

typedef struct Quantity {
    QuantityKind kind;
    const char *name; /* as in the scenario: "fps", "metric.rms_error" */
} Quantity;

typedef struct TableSpec {
    Names rows;
    Names columns;
    Quantity value;
} TableSpec;

typedef enum Scale {
    SCALE_AUTO,
    SCALE_LINEAR,
    SCALE_LOG,
} Scale;

typedef struct PlotSpec {
    const char *x; /* NULL if nothing is swept */
    Names panels;  /* a graph for each combination of these */
    Names series;  /* a line for each combination of these: all the other swept keys */
    Quantity value;
    Scale x_scale;
    Scale y_scale;
} PlotSpec;

typedef struct PublishedPoint {
    const cJSON *at;
    double value;
} PublishedPoint;

/* The figures of one device in a paper. */
typedef struct PublishedSeries {
    const char *name;
    Quantity value;
    PublishedPoint *points;
    int point_count;
} PublishedSeries;

typedef enum ClaimKind {
    CLAIM_LINEAR,
    CLAIM_FLAT,
    CLAIM_NO_CLIFF,
    CLAIM_RATIO,
} ClaimKind;

typedef enum ClaimOrigin {
    ORIGIN_PAPER, /* its source says it */
    ORIGIN_OURS,  /* the scenario's author derived it */
} ClaimOrigin;

enum {
    MAX_SHAPE_CASES = 100
};

typedef struct Claim {
    cJSON *json;
    const char *id;
    const char *text;
    const char *label; /* a few words in place of the text; may be NULL */
    const char *source;
    ClaimOrigin origin;
    bool successor; /* `faster` is what one would use today in place of `slower` */
    ClaimKind kind;
    double published; /* NaN if the paper gives no figure */
    const char *published_on;
    Quantity value; /* a cost: less is better */

    /* A ratio: the selectors of its two cases. */
    const cJSON *faster;
    const cJSON *slower;

    /* A shape: the cases that match `where`, along the key `over`, at the values `among`. */
    const cJSON *where;
    const char *over;
    const cJSON *among; /* NULL for all */
    double tolerance;   /* a fraction */
} Claim;

typedef struct Outline {
    const char *name;
    const char *title;
    const char *description;
    const char *source;
    Names differences;
    Names swept;
    const char *rival_key; /* whose values are set side by side, if it is swept */
    const cJSON *labels;
    Renames *renames;      /* which come before those; may be NULL */
    const cJSON *baseline; /* selector, or NULL */
    const cJSON *frames;   /* list of selectors, or NULL */
    TableSpec *tables;
    int table_count;
    PlotSpec *plots;
    int plot_count;
    const char *published_source;
    PublishedSeries *published;
    int published_count;
    Claim *claims;
    int claim_count;
} Outline;

/* The keys and keywords of each part, ended by NULL. Keywords are in the order of their enum. */
extern const char *const table_keys[], *const plot_keys[], *const claim_keys[];
extern const char *const published_keys[], *const series_keys[], *const point_keys[];
extern const char *const quantity_names[], *const scale_names[], *const shape_names[];
extern const char *const origin_names[];

/* With a workload, keys and selectors are checked against it and settled. Without one, as for a
 * result, they are taken as they stand. The outline points into the document. */
Outline outline_read(const Document *document, const Workload *workload, const cJSON *root);

/* One swept key, or a list of them, spelled as in `swept`. An absent value gives none. */
Names swept_keys_read(const Document *document, Names swept, const cJSON *value);

/* Whether the baseline's cost is taken off it. */
bool quantity_is_net(Quantity quantity);

/* Whether it differs from one process to the next, unlike a count. */
bool quantity_is_measured(Quantity quantity);

/* Whether a case takes part in a claim. */
bool claim_covers(const Claim *claim, const cJSON *params);

/* The scenario's wording for a key, or for one value of it; otherwise the key or value itself. */
const char *outline_key_label(const Outline *outline, const char *key);
const char *outline_value_label(Arena *arena, const Outline *outline, const char *key,
                                const cJSON *value);

/* The key's label; without one, "Tile size" for tile_size. */
const char *outline_key_heading(Arena *arena, const Outline *outline, const char *key);

/* The value's label; a bare number gets its key's before it. */
const char *outline_describe(Arena *arena, const Outline *outline, const char *key,
                             const cJSON *value);

#endif
