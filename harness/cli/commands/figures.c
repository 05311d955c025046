#include "harness/cli/commands/figures.h"

#include "harness/io/terminal.h"

FigureStyle figure_style_from(Arena *arena, const Options *options)
{
    FigureStyle style = {.width_points = number_or(options->width_points, 0),
                         .for_print = options->style == STYLE_PRINT,
                         .renames = renames_create(arena, options->renames)};

    for (PlotFormat format = 0; format < PLOT_FORMATS; format++)
        style.formats[format] =
            names_contain(options->formats, option_table[OPTION_PLOT_FORMAT].keywords[format]);
    return style;
}

void warn_of_unused_renames(const FigureStyle *style)
{
    const Names unused = renames_unused(style->renames);

    for (int i = 0; i < unused.count; i++)
        say("Warning: %s", unused.items[i]);
}
