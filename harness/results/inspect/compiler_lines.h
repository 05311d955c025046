/* Reads what Mesa's compilers say of the shaders that they build. Each has a format of its own, of
 * which tests/unit/test_inspect.c has examples. */
#ifndef HARNESS_RESULTS_INSPECT_COMPILER_LINES_H
#define HARNESS_RESULTS_INSPECT_COMPILER_LINES_H

#include "harness/results/inspect/inspection.h"

/* Gives the shaders of one program, which are in the pipeline's order, their figures from the
 * messages that came while it was linked. A line that fits none of them is added to `unread`. */
void compiler_lines_read(Arena *arena, Names lines, BuiltShaders program, Names *unread);

#endif
