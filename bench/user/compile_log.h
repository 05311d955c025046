/* Makes a compiler's log point at the user's file. It needs no GL. */
#ifndef BENCH_USER_COMPILE_LOG_H
#define BENCH_USER_COMPILE_LOG_H

#include "base/memory.h"

/* Lines that the compiler saw and the file does not have. */
typedef struct Insertion {
    int after_line; /* 0 if they come first */
    int line_count;
} Insertion;

/* The log with each of these places as `path:line:`, where the line is the file's own:
 *
 *   0:12(5): error: ...      Mesa
 *   0(12) : error C0000: ... NVIDIA
 *   ERROR: 0:12: ...         AMD, Intel, Apple and glslang
 *
 * A place among the inserted lines counts as the line before them, or line 1. Lines in any other
 * form are kept as they are. The arena owns the result. */
NEVER_NULL char *compile_log_rewrite(Arena *arena, const char *log, const char *path,
                                     Insertion insertion);

#endif
