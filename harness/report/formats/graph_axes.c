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

static void add_tick(const Script *script, ValueAxis *axis, double value)
{
    if (value >= axis->shown.least && value <= axis->shown.most)
        *ARENA_PUSH(script->arena, axis->ticks, axis->tick_count) =
            (Tick){value, arena_printf(script->arena, "%.7g", value)};
}

/* Up to so many, a round step apart. */
static void add_even_ticks(const Script *script, ValueAxis *axis, double most_ticks)
{
    const double least_step = (axis->shown.most - axis->shown.least) / most_ticks;
    const double unit = pow(10, floor(log10(least_step)));
    const double step = unit * (least_step <= 2 * unit ? 2 : least_step <= 5 * unit ? 5 : 10);
    const double first = ceil(axis->shown.least / step);

    for (int i = 0; i <= (int)most_ticks; i++)
        add_tick(script, axis, (first + i) * step);
}

/* gnuplot labels only the decades of a logarithmic axis, and a short one may have none. */
static void add_log_ticks(const Script *script, ValueAxis *axis, double most_ticks)
{
    /* Each step is shown where a decade has room for so many ticks. */
    static const struct {
        double factor;
        double least_room;
    } steps[] = {{1, 0}, {1.5, 8}, {2, 3}, {3, 8}, {5, 3}, {7, 8}};
    const double room = most_ticks / log10(axis->shown.most / axis->shown.least);
    const int stride = (int)ceil(1 / room);

    for (int power = (int)floor(log10(axis->shown.least));
         power <= (int)ceil(log10(axis->shown.most)); power++) {
        for (int i = 0; i < COUNT_OF(steps) && power % stride == 0; i++) {
            if (room >= steps[i].least_room)
                add_tick(script, axis, steps[i].factor * pow(10, power));
        }
    }
}

/* A figure beside each bar needs room too. */
static Range shown_values(const Script *script, int pixels)
{
    const Graph *graph = script->graph;
    Range range = graph_y_range(graph, true);

    if (graph->band > 0)
        range = (Range){fmin(range.least, 1 / graph->band), fmax(range.most, graph->band)};
    if (graph->y_from_zero && !graph->y_log)
        range = (Range){fmin(range.least, 0), fmax(range.most, 0)};

    Range shown = padded(range, graph->y_log, graph->mark_count ? 0.25 : 0.06);
    if (graph->kind != GRAPH_LINES && graph->kind != GRAPH_STACKS && graph->band == 0)
        shown.most = padded(range, graph->y_log, 60.0 / fmax(pixels - 50, 50)).most;
    if (range.least == 0)
        shown.least = 0;
    return shown;
}

ValueAxis value_axis_of(const Script *script, int pixels, double character)
{
    ValueAxis axis = {.shown = shown_values(script, pixels)};
    const double smallest = script->graph->y_log ? axis.shown.least : fabs(axis.shown.most) / 4;
    const double digits = fmax(fmax(3, 1 + log10(fabs(axis.shown.most))), 3 - log10(smallest));
    const double spacing = fmax(1.7 * script->line_height, character * (fmin(digits, 8) + 2));
    const double most_ticks = fmax(3, fmin(11, pixels / spacing));

    if (script->graph->y_log && axis.shown.most > 4 * axis.shown.least)
        add_log_ticks(script, &axis, most_ticks);
    if (axis.tick_count < 2) {
        axis = (ValueAxis){.shown = axis.shown};
        add_even_ticks(script, &axis, most_ticks);
    }
    return axis;
}

void write_value_axis(const Script *script, char axis)
{
    const ValueAxis *values = &script->values;

    if (script->graph->y_log)
        text_printf(script->out, "set logscale %c\nunset m%ctics\n", axis, axis);
    text_printf(script->out, "set %crange [%.7g:%.7g]\nset grid %ctics\nset %ctics (", axis,
                values->shown.least, values->shown.most, axis, axis);
    FOR_EACH (const Tick, tick, values->ticks, values->tick_count)
        text_printf(script->out, "%s%s", tick > values->ticks ? ", " : "", tick->label);
    text_add(script->out, ")\n");
}

/* Ticks whose labels would run into the one before stay unlabelled, and of many only every
 * so many get a label, so that those are evenly spaced. */
void write_x_axis(const Script *script, int panel_pixels)
{
    const Graph *graph = script->graph;
    const Range shown = padded(graph_x_range(graph), graph->x_log, 0.07);
    const int stride = (graph->tick_count - 1) / MOST_LABELS + 1;
    double taken_until = -INFINITY;

    text_printf(script->out, "%sset xrange [%.10g:%.10g]\nunset mxtics\nset xtics (",
                graph->x_log ? "set logscale x\n" : "", shown.least, shown.most);

    FOR_EACH (const Tick, tick, graph->ticks, graph->tick_count) {
        const double share = graph->x_log
                                 ? log(tick->x / shown.least) / log(shown.most / shown.least)
                                 : (tick->x - shown.least) / (shown.most - shown.least);
        const Block label = block_of(script, tick->label, panel_pixels, 1);
        const double half_width = label.width / 2.0 + 3;
        const double center = share * panel_pixels;
        const bool fits = (tick - graph->ticks) % stride == 0 &&
                          center - half_width >= taken_until &&
                          center + half_width < panel_pixels + script->right;

        text_printf(script->out, "%s%s %.10g", tick > graph->ticks ? NEXT_ITEM : "",
                    quoted_tick(script, fits ? label : (Block){0}), tick->x);
        taken_until = fits ? center + half_width : taken_until;
    }
    text_add(script->out, ")\n");
}
