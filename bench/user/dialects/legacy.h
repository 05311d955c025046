/* GLSL 1.10 to 1.50 and ES 1.00: what a core context has removed, in terms of what it has. */
#ifndef BENCH_USER_DIALECTS_LEGACY_H
#define BENCH_USER_DIALECTS_LEGACY_H

#include "bench/user/dialects/rewrite.h"

/* Whether the code has a word that only those versions know. */
bool legacy_is_used(const char *code);

void legacy_rewrite(Rewrite *rewrite);

/* A name or a log with the user's own spelling of the words that were renamed. */
NEVER_NULL char *legacy_original(Arena *arena, const char *text);

#endif
