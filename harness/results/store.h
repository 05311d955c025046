/* Runs on disk: results.json and results.csv. */
#ifndef HARNESS_RESULTS_STORE_H
#define HARNESS_RESULTS_STORE_H

#include "harness/results/format.h"

/* `path` is a run's folder or its results.json. The arena owns the run. NULL after a problem. */
Run *run_load(Arena *arena, const char *path, Problems *problems);
Run *run_from_document(Document document);

typedef struct Runs {
    Run **items;
    int count;
} Runs;

/* Those of the paths that load. */
Runs runs_load(Arena *arena, Names paths, Problems *problems);

/* Replaces both files, each atomically. The JSON is written last. */
bool run_save(const Run *run, Problems *problems);
cJSON *run_to_json(Arena *arena, const Run *run);
void run_to_csv(Text *out, const Run *run);

/* Parts of the format that other files use too. */
bool format_is_readable(const Document *document, int newest, const char *what);

/* "frame_ms"; on a chip another, so that no script takes its time for a frame's. */
const char *time_key(const CaseResult *result);

Environment environment_read(const Document *document, const cJSON *json);

/* A case's "reference". Absent or null, it has no processes. The arena owns its lists. */
ReferenceRatio reference_read(Arena *arena, const Document *document, const cJSON *json);

#endif
