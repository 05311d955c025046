/* Allocation that cannot fail, and arenas that free many things at once. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Points `item` at each of an array's items. An empty array may be NULL, to which C forbids adding
 * even 0. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type and a declared name cannot be bracketed */
#define FOR_EACH(Type, item, items, count)                                                         \
    for (Type *item = (items); (item) && (item) < (items) + (count); (item)++)
/* NOLINTEND(bugprone-macro-parentheses) */

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* The exit code of a process that ran out of memory. */
enum {
    EXIT_OUT_OF_MEMORY = 4
};

/* Says so on stderr and ends the process with EXIT_OUT_OF_MEMORY. */
_Noreturn void memory_exhausted(void);

/* Zeroed memory, and realloc. The caller frees both. */
NEVER_NULL void *memory_alloc(size_t count, size_t size_bytes);
NEVER_NULL void *memory_resize(void *block, size_t size_bytes);

/* Owns everything allocated from it, until arena_free. A zeroed Arena is empty and ready. */
typedef struct Arena {
    struct ArenaEntry *newest;
} Arena;

/* Zeroed memory, aligned for any type. */
NEVER_NULL void *arena_alloc(Arena *arena, size_t count, size_t size_bytes);
NEVER_NULL char *arena_text(Arena *arena, const char *text);
NEVER_NULL char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
NEVER_NULL char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Has arena_free call release(object). */
void arena_adopt(Arena *arena, void *object, void (*release)(void *object));

/* Releases everything, newest first, and leaves the arena empty. */
void arena_free(Arena *arena);

/* Returns `items`, or a larger copy, with room for item number `count`. For ARENA_PUSH. */
NEVER_NULL void *arena_grow(Arena *arena, void *items, int count, size_t size_bytes);

/* Appends a zeroed item to an array that only this macro has grown, and yields its address. */
#define ARENA_PUSH(arena, items, count)                                                            \
    ((items) = arena_grow(arena, items, count, sizeof *(items)), &(items)[(count)++])

#endif
