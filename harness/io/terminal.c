#include "harness/io/terminal.h"

#include "harness/io/escape.h"
#include "harness/io/unicode.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool terminal_is_live(int descriptor)
{
    return isatty(descriptor) && !text_equal(getenv("TERM"), "dumb");
}

static bool no_color(void)
{
    const char *setting = getenv("NO_COLOR");
    return setting && *setting;
}

bool terminal_takes_color(int descriptor)
{
    return terminal_is_live(descriptor) && !no_color();
}

int terminal_columns(int descriptor)
{
    const double fewest = 20;
    const int usual = 100;
    const char *setting = getenv("COLUMNS");
    struct winsize window = {0};
    double columns = 0;

    if (setting && text_to_number(setting, &columns) && columns >= 1)
        return (int)fmax(fmin(columns, 1e6), fewest);
    return ioctl(descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col
               ? (int)fmax(window.ws_col, fewest)
               : usual;
}

Names terminal_wrap(Arena *arena, const char *text, int columns)
{
    Names lines = {0};

    do {
        const char *end = text;
        const char *last_gap = NULL;
        const char *last_joint = NULL; /* where a word may be broken, if it has to be */

        for (int width = 0; *end;) {
            const char *next = end;
            char character[5] = {0};

            utf8_next(&next);
            memcpy(character, end, (size_t)(next - end));
            width += utf8_width(character);
            last_gap = *end == ' ' && end > text ? end : last_gap;
            if (width > columns && end > text)
                break;

            /* A case's id has no spaces. */
            last_gap = *end == ',' && !isdigit((unsigned char)*next) ? next : last_gap;
            last_joint = *end == '/' || *end == '=' ? next : last_joint;
            end = next;
        }

        last_gap = last_gap ? last_gap : last_joint;
        end = *end && last_gap ? last_gap : end;
        names_printf(arena, &lines, "%.*s", (int)(end - text), text);
        text = end + strspn(end, " ");
    } while (*text);
    return lines;
}

void print_paragraph(const char *text)
{
    Arena scratch = {0};
    const Names lines = terminal_wrap(&scratch, escaped(&scratch, MARKUP_TERMINAL, text),
                                      terminal_columns(STDOUT_FILENO));

    for (int i = 0; i < lines.count; i++)
        puts(lines.items[i]);
    arena_free(&scratch);
}

void say(const char *format, ...)
{
    char line[4096];
    Arena scratch = {0};
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    /* Where both streams go to one log, results that were printed first stay whole. */
    fflush(stdout);
    say_status("");
    fprintf(stderr, "%s\n", escaped(&scratch, MARKUP_TERMINAL, line));
    arena_free(&scratch);
}

void say_status(const char *status)
{
    struct winsize window = {0};
    Arena scratch = {0};

    if (!terminal_is_live(STDERR_FILENO))
        return;

    /* A line that wrapped could not be overwritten, so it is cut to fit and padded to erase. */
    const int columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col - 1 : 79;
    const char *line =
        utf8_shortened(&scratch, escaped(&scratch, MARKUP_TERMINAL, status), columns);

    fprintf(stderr, "\r%s%*s\r", line, columns - utf8_width(line), "");
    arena_free(&scratch);
}
