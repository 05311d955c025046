/* A chapter's graphs. */
#ifndef HARNESS_REPORT_GRAPHS_H
#define HARNESS_REPORT_GRAPHS_H

#include "harness/publish/graph.h"
#include "harness/report/chapter.h"

typedef struct Graphs {
    Graph *items;
    int count;
} Graphs;

Graphs chapter_graphs(Arena *arena, const Chapter *chapter);

#endif
