#include "harness/report/formats/script.h"

#include "harness/io/escape.h"
#include "harness/io/unicode.h"

#include <string.h>

/* gnuplot 6.0.5 fails on a line of over 1020 bytes, and characters of no width can fill any. */
static const char *literal(const Script *script, const char *text)
{
    const size_t most_bytes = 800;
    const char *whole = escaped(script->arena, MARKUP_GNUPLOT, text);

    return strlen(whole) <= most_bytes
               ? whole
               : escaped(script->arena, MARKUP_GNUPLOT,
                         arena_printf(script->arena, "%.*s…", (int)most_bytes / 5, text));
}

const char *quoted(const Script *script, const char *text, int columns)
{
    return literal(script, utf8_shortened(script->arena, text, columns));
}

/* A tick's label is also taken for a format. */
const char *quoted_tick(const Script *script, const char *label)
{
    Text doubled = {0};

    for (const char *at = utf8_shortened(script->arena, label, LONGEST_LABEL); *at; at++)
        text_printf(&doubled, *at == '%' ? "%c%%" : "%c", *at);
    return literal(script, text_finish(&doubled, script->arena));
}

int label_pixels(const char *label)
{
    const int columns = utf8_width(label);
    return CHARACTER * (columns < LONGEST_LABEL ? columns : LONGEST_LABEL);
}
