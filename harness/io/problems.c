#include "harness/io/problems.h"

#include "harness/io/escape.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_LISTED = 100,
    CAUSE_BYTES = 1024
};

bool problems_full(const Problems *problems)
{
    return problems->count >= MOST_LISTED;
}

bool problem(Problems *problems, const char *where, const char *format, ...)
{
    char cause[CAUSE_BYTES];
    Text line = {0};
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    escape(&line, MARKUP_TERMINAL, where);
    text_add(&line, ": ");
    escape(&line, MARKUP_TERMINAL, cause);
    text_add_char(&line, '\n');

    const bool repeated = strstr(text_string(&problems->lines), text_string(&line)) != NULL;
    if (!repeated && !problems_full(problems) && !problems->are_ignored)
        text_add(&problems->lines, text_string(&line));

    problems->count++;
    text_free(&line);
    return false;
}

void problems_print(Problems *problems)
{
    fputs(text_string(&problems->lines), stderr);
    if (problems->count > MOST_LISTED)
        fputs("There are more problems than are listed here.\n", stderr);
    problems_free(problems);
}

void problems_free(Problems *problems)
{
    text_free(&problems->lines);
    problems->count = 0;
}
