/* Keeps users' text as text in every kind of output. */
#ifndef HARNESS_IO_ESCAPE_H
#define HARNESS_IO_ESCAPE_H

#include "base/text.h"

typedef enum Markup {
    MARKUP_TERMINAL, /* control characters are spelled out, as \n */
    MARKUP_XML,      /* HTML too: for content, and attributes in quotes */
    MARKUP_MARKDOWN, /* for a line or a table cell */
    MARKUP_LATEX,
    MARKUP_CSV,     /* a whole field, which a spreadsheet will not take for a formula */
    MARKUP_GNUPLOT, /* a whole string literal, for a terminal with enhanced text off */
} Markup;

/* Whatever `string` holds, the output is valid UTF-8. */
void escape(Text *out, Markup markup, const char *string);
NEVER_NULL char *escaped(Arena *arena, Markup markup, const char *string);

/* A file name without a folder or an ending, of ASCII letters, digits and hyphens. A string that
 * is not such a name already gets a hash, so different strings get different names. */
NEVER_NULL char *file_name_for(Arena *arena, const char *string);

#endif
