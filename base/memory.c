#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct ArenaEntry {
    struct ArenaEntry *older;
    void *object;
    void (*release)(void *object);
} ArenaEntry;

void memory_exhausted(void)
{
    fputs("sm4bench: out of memory\n", stderr);
    _exit(EXIT_OUT_OF_MEMORY);
}

void *memory_alloc(size_t count, size_t size_bytes)
{
    void *block = calloc(count ? count : 1, size_bytes ? size_bytes : 1);
    if (!block)
        memory_exhausted();
    return block;
}

void *memory_resize(void *block, size_t size_bytes)
{
    void *resized = realloc(block, size_bytes ? size_bytes : 1);
    if (!resized)
        memory_exhausted();
    return resized;
}

void arena_adopt(Arena *arena, void *object, void (*release)(void *object))
{
    ArenaEntry *entry = memory_alloc(1, sizeof *entry);
    *entry = (ArenaEntry){.older = arena->newest, .object = object, .release = release};
    arena->newest = entry;
}

void *arena_alloc(Arena *arena, size_t count, size_t size_bytes)
{
    void *block = memory_alloc(count, size_bytes);
    arena_adopt(arena, block, free);
    return block;
}

char *arena_text(Arena *arena, const char *text)
{
    const size_t size_bytes = strlen(text) + 1;
    return memcpy(arena_alloc(arena, size_bytes, 1), text, size_bytes);
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    char *text = NULL;

    if (vasprintf(&text, format, arguments) < 0)
        memory_exhausted();
    arena_adopt(arena, text, free);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, int count, size_t size_bytes)
{
    /* The capacity is implied: the least power of two that holds `count` items. */
    if (items && (count & (count - 1)) != 0)
        return items;

    void *larger = arena_alloc(arena, count ? 2 * (size_t)count : 1, size_bytes);
    if (items)
        memcpy(larger, items, (size_t)count * size_bytes);
    return larger;
}

void arena_free(Arena *arena)
{
    while (arena->newest) {
        ArenaEntry *entry = arena->newest;
        arena->newest = entry->older;
        entry->release(entry->object);
        free(entry);
    }
}
