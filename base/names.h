/* A short list of strings, which it does not own. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/memory.h"

#include <stdbool.h>

typedef struct Names {
    const char **items;
    int count;
} Names;

void names_append(Arena *arena, Names *names, const char *name);
void names_append_all(Arena *arena, Names *names, Names others);

/* Appends a new string, which the arena owns. */
void names_printf(Arena *arena, Names *names, const char *format, ...) PRINTF_LIKE(3);

/* Appends the name unless it is there already. Returns its index. */
int names_add(Arena *arena, Names *names, const char *name);

/* The index of the name, or -1. */
int names_find(Names names, const char *name);
bool names_contain(Names names, const char *name);

/* In byte order. */
void names_sort(Names names);
char *names_join(Arena *arena, Names names, const char *separator);

#endif
