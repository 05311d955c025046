#include "bench/user/dialects/language.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

Language language_of(const char *code)
{
    for (const char *line = code; *line; line = source_next_line(line)) {
        const char *rest = source_directive(line, "version");
        char *profile = NULL;
        if (!rest)
            continue;

        const long version = strtol(rest, &profile, 10);
        if (version <= 0 || version > 999)
            return (Language){.version = -1};
        return (Language){(int)version,
                          version == 100 ||
                              text_starts_with(profile + strspn(profile, " \t"), "es")};
    }
    return (Language){0};
}

bool language_is_translated(Language language)
{
    return language.version == 0 ||
           (language.version >= 100 && language.version <= 150 && language.version % 10 == 0);
}

const char *language_name(Arena *arena, Language language)
{
    return arena_printf(arena, "%d %s", language.version, language.es ? "es" : "core");
}
