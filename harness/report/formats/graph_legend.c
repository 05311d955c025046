#include "harness/report/formats/graph_legend.h"

#include "harness/report/formats/graph_layout.h"

static void write_sample(const Script *script, Look look, int x, int y)
{
    const GraphKind kind = script->graph->kind;
    const int length = LEGEND_SAMPLE - 6;

    if (kind == GRAPH_BARS || kind == GRAPH_STACKS) {
        text_printf(script->out,
                    "set object rectangle from screen px(%d), py(%d) to screen px(%d), py(%d) %s "
                    "noclip front\n",
                    x + 4, y - 5, x + length, y + 5, fill_of(script, look));
        return;
    }

    if (kind == GRAPH_LINES && look.dash != LOOK_NONE)
        text_printf(script->out,
                    "set arrow from screen px(%d), py(%d) to screen px(%d), py(%d) nohead %s\n", x,
                    y, x + length, y, line_of(script, look));
    if (look.marker != LOOK_NONE)
        text_printf(
            script->out,
            "set label '' at screen px(%d), py(%d) point %s ps point_size lc rgb %s front\n",
            x + length / 2, y, marker_of(script, look), color_of(script, look));
}

void write_legend(const Script *script)
{
    const int columns = script->legend_columns;
    const int left = (script->width - columns * script->legend_column_width) / 2;
    int y = script->legend_height - script->line_height / 2 - 2;

    for (int i = 0; i < script->graph->legend_count; i++) {
        const int x = left + i % columns * script->legend_column_width;

        write_sample(script, script->graph->legend[i].look, x, y);
        text_printf(script->out, "set label %s at screen px(%d), py(%d)\n",
                    quoted_block(script, script->legend[i]), x + LEGEND_SAMPLE, y);
        y -= i % columns == columns - 1 ? legend_row_height(script, i / columns) : 0;
    }
}
