/* From a case's parameters to a workload's state, and the user's files that they name. */
#ifndef HARNESS_INPUT_SCENARIO_BIND_H
#define HARNESS_INPUT_SCENARIO_BIND_H

#include "base/map.h"
#include "harness/input/scenario/params.h"

/* Stores the numbers and choices of settled, complete `params` in a new state, and the frame's
 * size in `stage`. stage->arena owns the state. A shader that is named is there, but empty. */
void *bind_values(const Workload *workload, const cJSON *params, Stage *stage);

/* Loads the files and families too, with names relative to `folder`. */
bool bind_files(const Workload *workload, const cJSON *params, const char *folder, void *state,
                Arena *arena, Problems *problems);

/* Remembers each file's hash, so that a sweep reads it once. Start with only paths.arena set. */
typedef struct FileHashes {
    Map paths;
    uint64_t *hashes;
} FileHashes;

/* Checks the files that `params` names, and gives a digest of their content, or NULL if there are
 * none. A source file's encoding and line ends do not count. The arena of `known` owns it. Each
 * file's own digest is added to `each`, unless that is NULL. */
const char *files_digest(FileHashes *known, const Workload *workload, const cJSON *params,
                         const char *folder, cJSON *each, Problems *problems);

#endif
