/* Makes a compiler's log point at the user's file. */
#ifndef BENCH_USER_DIALECTS_COMPILE_LOG_H
#define BENCH_USER_DIALECTS_COMPILE_LOG_H

#include "bench/param.h"

/* The log with each of these places as `path:line:`, where the line is the file's own:
 *
 *   0:12(5): error: ...      Mesa
 *   0(12) : error C0000: ... NVIDIA
 *   ERROR: 0:12: ...         AMD, Intel, Apple and glslang
 *
 * Lines in any other form are kept as they are, and one that repeats the last is left out.
 * `compiled` is from dialect_translate. */
NEVER_NULL char *compile_log_rewrite(Arena *arena, const char *log, const SourceFile *compiled);

#endif
