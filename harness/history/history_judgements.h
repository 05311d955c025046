/* Lists all that a check of a history has found, for its exit code and its tests. */
#ifndef HARNESS_HISTORY_HISTORY_JUDGEMENTS_H
#define HARNESS_HISTORY_HISTORY_JUDGEMENTS_H

#include "harness/history/history_check.h"

/* Sets its judgements, series_count and last_run_summary from the rest. */
void check_add_judgements(Arena *arena, HistoryCheck *check);

/* "RUN: 3 of 4 cases judged, 1 not (1 failed)." */
const char *coverage_sentence(Arena *arena, const Coverage *coverage, const char *run);

#endif
