/* Two sets of times side by side: what `ab` and `compare` both arrive at. */
#ifndef HARNESS_TRACK_COMPARISON_H
#define HARNESS_TRACK_COMPARISON_H

#include "harness/measure/pictures.h"
#include "harness/publish/findings.h"
#include "harness/publish/graph.h"
#include "harness/results/run.h"
#include "harness/stats/change.h"

typedef struct ComparedCase {
    const char *id;
    Estimate ratio; /* the second side's time over the first's; NaN if there is none */
    double ms[2];
    Clock clock;
    Status status;     /* of the side that has no time, if any */
    const char *note;  /* why there is no ratio; otherwise NULL */
    bool at_floor;     /* on both sides, so that a change in its technique could not show */
    int processes;     /* pairs of them, for `ab` */
    bool by_reference; /* the ratio is that of the sides' ratios to their reference */
    double threshold;  /* its own; 0 for the comparison's */
    PictureMatch pictures;
    Names warnings;
} ComparedCase;

typedef struct Comparison {
    Arena *arena;
    const char *title;
    const char *side_names[2]; /* "A" and "B", or "Base" and "New" */
    const Environment *environments[2];
    double threshold;
    Names notes;
    Names warnings;
    ComparedCase *cases;
    int case_count;
    Names added;
    Names removed;
    Names newly_failing; /* each is among the cases too */
} Comparison;

void comparison_add(Comparison *comparison, ComparedCase compared);

/* A case that has no ratio, and why. */
ComparedCase uncompared(const char *id, Status status, const char *note);

Change comparison_verdict(const Comparison *comparison, const ComparedCase *compared);
int comparison_count(const Comparison *comparison, Change change);

/* Says what each side ran on. */
void comparison_note_devices(Comparison *comparison);

Findings comparison_findings(const Comparison *comparison);
Graph comparison_graph(const Comparison *comparison);

#endif
