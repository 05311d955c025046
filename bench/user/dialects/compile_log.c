#include "bench/user/dialects/compile_log.h"

#include "bench/user/dialects/legacy.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_DIGITS = 9
};

/* In a pattern, @ stands for the line's number and # for any other. */
typedef struct Format {
    const char *pattern;
    const char *severity; /* where the pattern swallows it */
} Format;

static const Format formats[] = {
    {"#:@(#):", ""},
    {"#(@) :", ""},
    {"#(@):", ""},
    {"ERROR: #:@:", " error:"},
    {"WARNING: #:@:", " warning:"},
};

/* The length of the pattern in `start`, or 0 if that does not start with it. */
static size_t match(const char *start, const char *pattern, int *line)
{
    const char *text = start;

    for (; *pattern; pattern++) {
        const size_t digits = strspn(text, "0123456789");
        const bool number = *pattern == '#' || *pattern == '@';

        if (number ? digits == 0 || digits > MAX_DIGITS : *text != *pattern)
            return 0;
        if (*pattern == '@')
            *line = (int)strtol(text, NULL, 10);
        text += number ? digits : 1;
    }
    return (size_t)(text - start);
}

static const char *rewrite_line(Arena *arena, const char *text, const SourceFile *compiled)
{
    for (int i = 0; i < COUNT_OF(formats); i++) {
        int line = 0;
        const size_t length = match(text, formats[i].pattern, &line);

        if (length > 0) {
            const SourceLine origin = source_origin(compiled, line);
            return arena_printf(arena, "%s:%d:%s%s", origin.path, origin.number,
                                formats[i].severity, text + length);
        }
    }
    return text;
}

char *compile_log_rewrite(Arena *arena, const char *log, const SourceFile *compiled)
{
    const char *last = NULL;
    Text out = {0};

    log = legacy_original(arena, log);
    for (log += strspn(log, "\r\n"); *log; log += strspn(log, "\r\n")) {
        const int length = (int)strcspn(log, "\r\n");
        const char *line = rewrite_line(arena, arena_printf(arena, "%.*s", length, log), compiled);

        if (!last || strcmp(line, last) != 0)
            text_printf(&out, "%s%s", last ? "\n" : "", line);
        last = line;
        log += length;
    }
    return text_finish(&out, arena);
}
