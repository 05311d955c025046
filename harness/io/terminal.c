#include "harness/io/terminal.h"

#include "harness/io/escape.h"
#include "harness/io/unicode.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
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
