#include "harness/worker/programs/frame_objects.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* How a frame first meets an object. */
typedef enum Use {
    USE_INHERITED,
    USE_MADE,
} Use;

/* As the specification names their parameters. A list of them has the name with an s. */
static const char *const kinds[] = {"buffer",       "texture", "framebuffer",
                                    "renderbuffer", "sampler", "array"};

static void add_object(FrameObjects *objects, const char *call, const char *kind, long number)
{
    const char *name = arena_printf(objects->uses.arena, "%s %ld", kind, number);
    const int use = map_get(&objects->uses, name);

    if (text_starts_with(call, "glCreate") ||
        (text_starts_with(call, "glGen") && !text_starts_with(call, "glGenerate"))) {
        map_claim(&objects->uses, name, USE_MADE);
        objects->kept++;
    } else if (!text_starts_with(call, "glDelete")) {
        map_claim(&objects->uses, name, USE_INHERITED);
    } else if (use == USE_MADE) {
        objects->kept--;
    } else if (use == USE_INHERITED && !objects->lost) {
        objects->lost = name;
    }
}

/* `value` is "6", "&6" or "{6, 7}", with the rest of the call behind it. */
static void add_objects(FrameObjects *objects, const char *call, const char *kind,
                        const char *value)
{
    const bool is_list = *value == '{';
    char *end = NULL;

    for (value += strspn(value, "&{");; value = end + 1) {
        const long number = strtol(value, &end, 10);

        if (number > 0)
            add_object(objects, call, kind, number);
        if (end == value || !is_list || *end != ',')
            return;
    }
}

void frame_objects_add(FrameObjects *objects, const char *call)
{
    /* A shader's source or a label may hold anything. */
    const char *end = call + strcspn(call, "\"");

    for (const char *at = call; (at = strpbrk(at, "( ")) && at < end;) {
        at++;
        for (int i = 0; i < COUNT_OF(kinds); i++) {
            if (!text_starts_with(at, kinds[i]))
                continue;

            const char *rest = at + strlen(kinds[i]);
            rest += *rest == 's';
            if (text_starts_with(rest, " = "))
                add_objects(objects, call, kinds[i], rest + strlen(" = "));
        }
    }
}
