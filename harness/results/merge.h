/* Joins runs of different cases, as a rule shards, into one. */
#ifndef HARNESS_RESULTS_MERGE_H
#define HARNESS_RESULTS_MERGE_H

#include "harness/results/store.h"

/* A run to be saved in `folder`. It is complete if all its parts are and no shard is missing. NULL
 * after a problem: the parts differ in device, driver or scenario, or have a case in common. */
Run *runs_merge(Arena *arena, Runs parts, const char *folder, Problems *problems);

/* Adds a problem if their labels differ, or over half a day lies between two of them. */
void runs_verify_one_occasion(Runs parts, Problems *problems);

bool runs_copy_frames(Runs parts, const Run *merged, Problems *problems);

#endif
