#include "harness/io/renames.h"

#include "base/text.h"

#include <string.h>

typedef struct Rename {
    Suggestion old;
    const char *replacement;
    bool used;
} Rename;

struct Renames {
    Arena *arena;
    Rename *items;
    int count;
};

static Rename parse(Arena *arena, const char *assignment)
{
    const char *sign = assignment + strlen(assignment);
    Text replacement = {0};

    while (sign > assignment && (*sign != '=' || sign[-1] == '\\'))
        sign--;
    for (const char *at = sign + 1; *at; at++) {
        at += text_starts_with(at, "\\=");
        text_add_char(&replacement, *at);
    }
    return (Rename){.old.typed = arena_printf(arena, "%.*s", (int)(sign - assignment), assignment),
                    .replacement = text_finish(&replacement, arena)};
}

Renames *renames_create(Arena *arena, Names assignments)
{
    Renames *renames = arena_alloc(arena, 1, sizeof *renames);

    renames->arena = arena;
    for (int i = assignments.count - 1; i >= 0; i--)
        *ARENA_PUSH(arena, renames->items, renames->count) = parse(arena, assignments.items[i]);
    return renames;
}

const char *renamed(Renames *renames, const char *old, const char *otherwise)
{
    for (int i = 0; renames && old && i < renames->count; i++) {
        Rename *rename = &renames->items[i];

        if (text_equal(rename->old.typed, old)) {
            rename->used = true;
            return rename->replacement;
        }

        /* The label may not last as long as the suggestion. */
        suggestion_offer(&rename->old, old);
        if (rename->old.nearest == old)
            rename->old.nearest = arena_text(renames->arena, old);
    }
    return otherwise;
}

Names renames_unused(const Renames *renames)
{
    Arena *arena = renames->arena;
    Names sentences = {0};

    FOR_EACH (const Rename, rename, renames->items, renames->count) {
        if (!rename->used)
            names_printf(arena, &sentences, "--rename found no label \"%s\"; %s", rename->old.typed,
                         suggestion_hint(arena, &rename->old, "it has to be a whole one"));
    }
    return sentences;
}
