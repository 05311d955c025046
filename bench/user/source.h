/* A user's GLSL as text: what it mentions, and what the compiler is given. It needs no GL. */
#ifndef BENCH_USER_SOURCE_H
#define BENCH_USER_SOURCE_H

#include "bench/param.h"
#include "bench/user/compile_log.h"

/* The text with spaces in place of its comments, byte for byte. The arena owns it. */
NEVER_NULL char *source_code(Arena *arena, const char *text);

/* Where `code` first has `name` as a whole word, or NULL. */
const char *source_find(const char *code, const char *name);

/* The word of `code` that is nearest to a mistyped name, or NULL. The arena owns it. */
const char *source_nearest(Arena *arena, const char *code, const char *name);

/* Whether a statement of `code` has a location qualifier before `name`. */
bool source_has_location(const char *code, const char *name);

typedef struct PreparedSource {
    const char *text;
    Insertion insertion;
} PreparedSource;

/* Puts the defines after the #version line, which is "330 core" if there is none. The file's own
 * #line directives are blanked, so that a log counts the lines as an editor does. */
PreparedSource source_prepare(Arena *arena, const char *text, Family defines);

#endif
