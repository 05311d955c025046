/* The results of one scenario, across the runs of a report. */
#ifndef HARNESS_REPORT_CHAPTER_H
#define HARNESS_REPORT_CHAPTER_H

#include "harness/results/store.h"
#include "harness/scenario/outline.h"

/* One run's cases of the scenario. */
typedef struct Part {
    const Run *run;
    const char *name; /* tells the run from the report's others */
    const CaseResult **cases;
    int case_count;
} Part;

typedef struct Chapter {
    Outline outline; /* from the first run that has the scenario */
    const cJSON *json;
    Part *parts; /* one for each run, in order */
    int part_count;
} Chapter;

typedef struct Chapters {
    Chapter *items;
    int count;
    Runs runs;
    const char **run_names;
} Chapters;

/* A scenario that sweeps other keys or makes other claims in a later run gets another chapter.
 * Cases whose scenario is not in their run get a plain one. The arena owns the result. */
Chapters chapters_gather(Arena *arena, Runs runs, Problems *problems);

/* The first case that matches, or NULL. */
const CaseResult *part_find(const Part *part, const cJSON *selector);

/* The --set options of the run that changed this scenario, or NULL. */
const char *part_settings(Arena *arena, const Part *part);

/* Where the runs depart from the scenario, or from each other, in what they ask of a case. */
Names chapter_departures(Arena *arena, const Chapter *chapter);

#endif
