/* The user's own words for the labels of a report, from --rename OLD=NEW. */
#ifndef HARNESS_IO_RENAMES_H
#define HARNESS_IO_RENAMES_H

#include "base/names.h"

typedef struct Renames Renames;

/* NEW is what follows the last "=", and may hold "\=" for one. The arena owns the result. */
Renames *renames_create(Arena *arena, Names assignments);

/* The new text for a label that is exactly `old`, or else `otherwise`. `renames` may be NULL. */
const char *renamed(Renames *renames, const char *old, const char *otherwise);

/* A sentence on each that has met no label. */
Names renames_unused(const Renames *renames);

#endif
