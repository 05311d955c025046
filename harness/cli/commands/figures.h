/* What the commands that draw make of their options. */
#ifndef HARNESS_CLI_COMMANDS_FIGURES_H
#define HARNESS_CLI_COMMANDS_FIGURES_H

#include "harness/cli/options.h"
#include "harness/report/formats/figure_style.h"

FigureStyle figure_style_from(Arena *arena, const Options *options);

/* For when all has been drawn. */
void warn_of_unused_renames(const FigureStyle *style);

#endif
