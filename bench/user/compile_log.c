#include "bench/user/compile_log.h"

#include "base/text.h"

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

/* What follows the pattern, or NULL if `text` does not start with it. */
static const char *match(const char *text, const char *pattern, int *line)
{
    for (; *pattern; pattern++) {
        const size_t digits = strspn(text, "0123456789");
        const bool number = *pattern == '#' || *pattern == '@';

        if (number ? digits == 0 || digits > MAX_DIGITS : *text != *pattern)
            return NULL;
        if (*pattern == '@')
            *line = (int)strtol(text, NULL, 10);
        text += number ? digits : 1;
    }
    return text;
}

static int line_in_file(int line, Insertion insertion)
{
    if (line > insertion.after_line + insertion.line_count)
        return line - insertion.line_count;
    if (line > insertion.after_line)
        line = insertion.after_line;
    return line > 0 ? line : 1;
}

/* Writes the place that starts a line of the log, if one does. Returns the rest of the line. */
static const char *rewrite_place(Text *out, const char *text, const char *path, Insertion insertion)
{
    for (int i = 0; i < COUNT_OF(formats); i++) {
        int line = 0;
        const char *rest = match(text, formats[i].pattern, &line);

        if (rest) {
            text_printf(out, "%s:%d:%s", path, line_in_file(line, insertion), formats[i].severity);
            return rest;
        }
    }
    return text;
}

char *compile_log_rewrite(Arena *arena, const char *log, const char *path, Insertion insertion)
{
    Text out = {0};

    for (log += strspn(log, "\r\n"); *log; log += strspn(log, "\r\n")) {
        if (out.length > 0)
            text_add_char(&out, '\n');
        log = rewrite_place(&out, log, path, insertion);

        const size_t length = strcspn(log, "\r\n");
        text_add_bytes(&out, log, length);
        log += length;
    }
    return text_finish(&out, arena);
}
