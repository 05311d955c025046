#include "base/names.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void names_append(Arena *arena, Names *names, const char *name)
{
    *ARENA_PUSH(arena, names->items, names->count) = name;
}

void names_append_all(Arena *arena, Names *names, Names others)
{
    for (int i = 0; i < others.count; i++)
        names_append(arena, names, others.items[i]);
}

void names_printf(Arena *arena, Names *names, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    names_append(arena, names, arena_vprintf(arena, format, arguments));
    va_end(arguments);
}

int names_find(Names names, const char *name)
{
    for (int i = 0; i < names.count; i++) {
        if (text_equal(names.items[i], name))
            return i;
    }
    return -1;
}

bool names_contain(Names names, const char *name)
{
    return names_find(names, name) >= 0;
}

int names_add(Arena *arena, Names *names, const char *name)
{
    const int index = names_find(*names, name);
    if (index >= 0)
        return index;

    names_append(arena, names, name);
    return names->count - 1;
}

static int compare(const void *first, const void *second)
{
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

void names_sort(Names names)
{
    if (names.count > 0)
        qsort(names.items, names.count, sizeof *names.items, compare);
}

char *names_join(Arena *arena, Names names, const char *separator)
{
    Text text = {0};

    for (int i = 0; i < names.count; i++)
        text_printf(&text, "%s%s", i ? separator : "", names.items[i]);
    return text_finish(&text, arena);
}
