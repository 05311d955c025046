#include "harness/input/meshes/plain.h"

#include <stdlib.h>
#include <string.h>

MeshFlaw mesh_flaw_from(Arena *arena, Problems *problems)
{
    const char *first = text_string(&problems->lines);
    const char *cause = first + strspn(first, ":0123456789");
    MeshFlaw flaw = {0};

    if (problems->count > 0) {
        cause += *cause == ' ';
        flaw.cause = arena_printf(arena, "%.*s", (int)strcspn(cause, "\n"), cause);
        flaw.line = (int)strtol(first + 1, NULL, 10);
    }
    problems_free(problems);
    return flaw;
}
