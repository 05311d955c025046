#include "harness/report/formats/graph_axes.h"

#include <math.h>

enum {
    MOST_LABELS = 13
};

static Range padded(Range range, bool logarithmic, double share)
{
    if (logarithmic) {
        const double factor = fmax(1.02, pow(range.most / range.least, share));
        return (Range){range.least / factor, range.most * factor};
    }

    /* Ends that differ only beyond the digits that are written would make an empty range. */
    const double span = range.most - range.least > 1e-5 * fabs(range.most)
                            ? range.most - range.least
                            : fmax(fabs(range.most), 1e-9);
    return (Range){range.least - share * span, range.most + share * span};
}

/* Four to ten of them, a round step apart. */
static void write_even_ticks(const Script *script, char axis, Range range)
{
    const double least_step = (range.most - range.least) / 10;
    const double unit = pow(10, floor(log10(least_step)));
    const double step = unit * (least_step <= 2 * unit ? 2 : least_step <= 5 * unit ? 5 : 10);
    const double first = ceil(range.least / step) * step;

    text_printf(script->out, "set %ctics (", axis);
    for (int i = 0; first + i * step <= range.most; i++)
        text_printf(script->out, "%s%.7g", i ? ", " : "", first + i * step);
    text_add(script->out, ")\n");
}

/* gnuplot labels only the decades of a logarithmic axis, and a short one may have none. */
static void write_log_ticks(const Script *script, char axis, Range range)
{
    /* Each step is shown on an axis of up to so many decades. */
    static const struct {
        double factor;
        double most_decades;
    } steps[] = {{1, INFINITY}, {1.5, 1.3}, {2, 3.6}, {3, 1.3}, {5, 3.6}, {7, 1.3}};
    const double decades = log10(range.most / range.least);
    const char *separator = "";

    text_printf(script->out, "set logscale %c\nunset m%ctics\n", axis, axis);
    if (decades < 0.6) {
        write_even_ticks(script, axis, range);
        return;
    }

    text_printf(script->out, "set %ctics (", axis);
    for (int power = (int)floor(log10(range.least)); power <= (int)ceil(log10(range.most));
         power++) {
        for (int i = 0; i < COUNT_OF(steps); i++) {
            if (decades > steps[i].most_decades)
                continue;
            text_printf(script->out, "%s%.7g", separator, steps[i].factor * pow(10, power));
            separator = NEXT_ITEM;
        }
    }
    text_add(script->out, ")\n");
}

void write_value_axis(const Script *script, char axis)
{
    const Graph *graph = script->graph;
    Range range = graph_y_range(graph, true);

    if (graph->band > 0)
        range = (Range){fmin(range.least, 1 / graph->band), fmax(range.most, graph->band)};
    if (graph->y_from_zero && !graph->y_log)
        range = (Range){fmin(range.least, 0), fmax(range.most, 0)};

    Range shown = padded(range, graph->y_log, graph->mark_count ? 0.25 : 0.06);
    if (graph->kind != GRAPH_LINES && graph->kind != GRAPH_STACKS && graph->band == 0)
        shown.most = padded(range, graph->y_log, 0.14).most;
    if (range.least == 0)
        shown.least = 0;

    if (graph->y_log)
        write_log_ticks(script, axis, shown);
    text_printf(script->out, "set %crange [%.7g:%.7g]\nset %clabel %s\nset grid %ctics\n", axis,
                shown.least, shown.most, axis,
                quoted(script, graph->y_label, axis == 'y' ? LONGEST_LABEL : LONGEST_TITLE), axis);
}

/* Ticks whose labels would run into the one before stay unlabelled, and of many only every
 * so many get a label, so that those are evenly spaced. */
void write_x_axis(const Script *script, int panel_pixels)
{
    const Graph *graph = script->graph;
    const Range shown = padded(graph_x_range(graph), graph->x_log, 0.07);
    const int stride = (graph->tick_count - 1) / MOST_LABELS + 1;
    double taken_until = -INFINITY;

    text_printf(script->out, "%sset xrange [%.10g:%.10g]\nset xlabel %s\nunset mxtics\nset xtics (",
                graph->x_log ? "set logscale x\n" : "", shown.least, shown.most,
                quoted(script, graph->x_label, panel_pixels / CHARACTER));

    FOR_EACH (const Tick, tick, graph->ticks, graph->tick_count) {
        const double share = graph->x_log
                                 ? log(tick->x / shown.least) / log(shown.most / shown.least)
                                 : (tick->x - shown.least) / (shown.most - shown.least);
        const double half_width = label_pixels(tick->label) / 2.0 + 3;
        const double center = share * panel_pixels;
        const bool fits = (tick - graph->ticks) % stride == 0 &&
                          center - half_width >= taken_until &&
                          center + half_width < panel_pixels + 22;

        text_printf(script->out, "%s%s %.10g", tick > graph->ticks ? NEXT_ITEM : "",
                    quoted_tick(script, fits ? tick->label : ""), tick->x);
        taken_until = fits ? center + half_width : taken_until;
    }
    text_add(script->out, ")\n");
}
