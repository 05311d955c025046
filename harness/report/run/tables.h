/* A scenario's tables, in the layout that its scenario asks for. */
#ifndef HARNESS_REPORT_RUN_TABLES_H
#define HARNESS_REPORT_RUN_TABLES_H

#include "harness/io/table.h"
#include "harness/report/run/scenario_results.h"
#include "harness/results/clocks.h"
#include "harness/results/inspect/inspection_tables.h"

/* What a mark beside a figure says. */
typedef enum CellMark {
    MARK_ONE_PROCESS,
    MARK_WALL,
    MARK_FLOOR,
    MARK_DISTURBED,
    MARK_WARNING,
    MARK_COUNT,
} CellMark;

typedef enum Reasons {
    REASONS_WHOLE,
    REASONS_FIRST_LINE,
} Reasons;

typedef struct Tables {
    Table *items;
    int count;
    bool marks_used[MARK_COUNT];
    FloorRemedy floor_remedy;
} Tables;

/* The name of the scenario's table that shows a quantity, for a link. */
const char *table_name(Arena *arena, const ScenarioResults *scenario, Quantity quantity);

/* The figures, with the published ones beside them; and any others that a claim rests on. */
Tables scenario_tables(Arena *arena, const ScenarioResults *scenario);

/* What the marks in them mean, a sentence each. */
Names tables_footnotes(Arena *arena, const Tables *tables);

/* Its cases that are ok, with their times, for the tables of what was counted. */
InspectedCases scenario_inspections(Arena *arena, const ScenarioResults *scenario);

/* Its cases' warnings. It has no cells if there are none. */
Table scenario_warnings(Arena *arena, const ScenarioResults *scenario);

/* Its cases that are not ok, and why. It has no cells if there are none. */
Table scenario_failures(Arena *arena, const ScenarioResults *scenario, Reasons reasons);

#endif
