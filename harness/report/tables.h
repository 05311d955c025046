/* A chapter's tables, in the layout that its scenario asks for. */
#ifndef HARNESS_REPORT_TABLES_H
#define HARNESS_REPORT_TABLES_H

#include "harness/io/table.h"
#include "harness/report/chapter.h"

typedef struct Tables {
    Table *items;
    int count;
} Tables;

/* The figures, with the published ones beside them. */
Tables chapter_tables(Arena *arena, const Chapter *chapter);

/* Its cases that are not ok, and why. It has no cells if there are none. */
Table chapter_failures(Arena *arena, const Chapter *chapter);

#endif
