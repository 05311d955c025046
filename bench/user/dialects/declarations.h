/* The variables that a shader declares outside its functions. */
#ifndef BENCH_USER_DIALECTS_DECLARATIONS_H
#define BENCH_USER_DIALECTS_DECLARATIONS_H

#include "bench/user/dialects/source.h"

typedef struct Declaration {
    const char *qualifiers; /* "layout ( location = 1 ) flat in", with those of its block */
    const char *type;
    const char *name;
    const char *array; /* "[3]" or "[]"; empty if it is no array */
    bool initialised;

    /* For a member of a block. */
    const char *block;
    const char *instance; /* NULL if the block has none */
} Declaration;

typedef struct Declarations {
    Declaration *items;
    int count;
} Declarations;

/* `code` is from source_code. Both sides of an #if are read. */
Declarations declarations_read(Arena *arena, const char *code);

/* The first of that name, or NULL. */
const Declaration *declarations_find(Declarations declarations, const char *name);

bool declared_as(const Declaration *declaration, const char *qualifier);

/* The number that a layout qualifier such as `location` is given in `code`, or -1. */
int layout_number(const char *code, const char *qualifier);

#endif
