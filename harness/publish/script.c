#include "harness/publish/script.h"

#include "harness/io/escape.h"
#include "harness/io/unicode.h"

const char *quoted(const Script *script, const char *text, int columns)
{
    return escaped(script->arena, MARKUP_GNUPLOT, utf8_shortened(script->arena, text, columns));
}

/* A tick's label is also taken for a format. */
const char *quoted_tick(const Script *script, const char *label)
{
    Text doubled = {0};

    for (const char *at = utf8_shortened(script->arena, label, LONGEST_LABEL); *at; at++)
        text_printf(&doubled, *at == '%' ? "%c%%" : "%c", *at);
    return escaped(script->arena, MARKUP_GNUPLOT, text_finish(&doubled, script->arena));
}

int label_pixels(const char *label)
{
    const int columns = utf8_width(label);
    return CHARACTER * (columns < LONGEST_LABEL ? columns : LONGEST_LABEL);
}
