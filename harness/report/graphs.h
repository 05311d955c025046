/* A chapter's graphs. */
#ifndef HARNESS_REPORT_GRAPHS_H
#define HARNESS_REPORT_GRAPHS_H

#include "harness/publish/graph.h"
#include "harness/report/chapter.h"

enum {
    MOST_GRAPHS = 64
};

typedef struct Graphs {
    Graph *items;
    int count;
    bool cut_short; /* there were more than MOST_GRAPHS */
} Graphs;

Graphs chapter_graphs(Arena *arena, const Chapter *chapter);

#endif
