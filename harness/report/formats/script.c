#include "harness/report/formats/script.h"

#include "harness/io/escape.h"
#include "harness/io/terminal.h"
#include "harness/io/unicode.h"

#include <math.h>
#include <string.h>

Block block_of(const Script *script, const char *text, double pixels, int most_lines)
{
    const int columns = (int)fmax(4, pixels / script->character);
    Block block = {.lines = terminal_wrap(script->arena, text, columns)};

    for (int kept = columns * most_lines; block.lines.count > most_lines && kept > 1; kept--)
        block.lines =
            terminal_wrap(script->arena, utf8_shortened(script->arena, text, kept), columns);
    for (int i = 0; i < block.lines.count; i++)
        block.width = (int)fmax(block.width, label_pixels(script, block.lines.items[i]));
    return block;
}

int label_pixels(const Script *script, const char *label)
{
    return (int)ceil(script->character * utf8_width(label));
}

/* gnuplot 6.0.5 fails on a line of over 1020 bytes, and characters of no width can fill any. */
static const char *literal(const Script *script, const char *text, size_t most_bytes)
{
    const char *whole = escaped(script->arena, MARKUP_GNUPLOT, text);

    return strlen(whole) <= most_bytes
               ? whole
               : escaped(script->arena, MARKUP_GNUPLOT,
                         arena_printf(script->arena, "%.*s…", (int)most_bytes / 5, text));
}

static const size_t most_literal_bytes = 800;

const char *quoted(const Script *script, const char *text, int columns)
{
    return literal(script, utf8_shortened(script->arena, text, columns), most_literal_bytes);
}

const char *quoted_block(const Script *script, Block block)
{
    Names insides = {0};

    for (int i = 0; i < block.lines.count; i++) {
        const char *line =
            literal(script, block.lines.items[i], most_literal_bytes / block.lines.count);
        names_printf(script->arena, &insides, "%.*s", (int)strlen(line) - 2, line + 1);
    }
    return arena_printf(script->arena, "\"%s\"", names_join(script->arena, insides, "\\n"));
}

const char *quoted_tick(const Script *script, Block block)
{
    Block doubled = {0};

    for (int i = 0; i < block.lines.count; i++) {
        Text line = {0};

        for (const char *at = block.lines.items[i]; *at; at++)
            text_printf(&line, *at == '%' ? "%c%%" : "%c", *at);
        names_append(script->arena, &doubled.lines, text_finish(&line, script->arena));
    }
    return quoted_block(script, doubled);
}

const char *color_of(const Script *script, Look look)
{
    if (look.color == LOOK_INK)
        return "ink";
    return look.color == LOOK_GREY ? "grey" : arena_printf(script->arena, "color(%d)", look.color);
}

const char *marker_of(const Script *script, Look look)
{
    return look.marker == LOOK_NONE
               ? "pt -1"
               : arena_printf(script->arena, "pt %s(%d)", look.published ? "open_marker" : "marker",
                              look.marker);
}

/* Where no line of a graph is dashed for a reason of its own, dashes make up for colour. */
static int dash_of(const Script *script, Look look)
{
    const Graph *graph = script->graph;
    bool are_free = script->style->for_print && !look.published && look.color > 0;

    FOR_EACH (const Series, series, graph->series, graph->series_count)
        are_free &= series->look.dash <= 0;
    return are_free ? look.color : (int)fmax(look.dash, 0);
}

const char *line_of(const Script *script, Look look)
{
    return arena_printf(script->arena, "lc rgb %s lw %s dt dash(%d)", color_of(script, look),
                        look.thin ? "thin_line_width" : "line_width", dash_of(script, look));
}

const char *fill_of(const Script *script, Look look)
{
    const int index = (int)fmax(look.color, 0);

    if (script->style->for_print && (look.published || look.dash > 0))
        return arena_printf(script->arena, "fc rgb ink fs pattern hatching(%d) border lc rgb ink",
                            index + 2 * (int)fmax(look.dash - 1, 0));
    if (script->style->for_print)
        return arena_printf(script->arena, "fc rgb tone(%d) fs solid 1 border lc rgb ink", index);

    const char *color = color_of(script, look);
    return look.published || look.dash % 2
               ? arena_printf(script->arena, "fc rgb %s fs solid %.2f border lc rgb %s", color,
                              look.published ? 0.15 : 0.5, color)
               : arena_printf(script->arena, "fc rgb %s fs solid 0.9 noborder", color);
}
