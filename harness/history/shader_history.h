/* What has become of the shaders on the last night of a device. */
#ifndef HARNESS_HISTORY_SHADER_HISTORY_H
#define HARNESS_HISTORY_SHADER_HISTORY_H

#include "harness/history/history.h"
#include "harness/judge/shader_changes.h"

typedef struct ShaderQuestion {
    const History *history;
    const bool *in_window; /* for each night */
    Filters filters;
    int night;
} ShaderQuestion;

/* Adds the changes from each case's last good night, which is the one before unless a rise over
 * the limit still stands. Returns whether the device had an earlier night with figures. */
bool shader_history_compare(const ShaderQuestion *question, ShaderChanges *changes,
                            Problems *problems);

/* What an acceptance of a rise is stored under. */
const char *shader_acceptance_id(Arena *arena, const char *case_id);

#endif
