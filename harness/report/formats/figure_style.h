/* How the user wants the figures. Zeroed, it gives SVG for a screen. */
#ifndef HARNESS_REPORT_FORMATS_FIGURE_STYLE_H
#define HARNESS_REPORT_FORMATS_FIGURE_STYLE_H

#include "harness/io/renames.h"

typedef enum PlotFormat {
    PLOT_SVG,
    PLOT_PNG,
    PLOT_PDF,
    PLOT_FORMATS,
} PlotFormat;

#define POINTS_AN_INCH 72.0

typedef struct FigureStyle {
    bool formats[PLOT_FORMATS]; /* SVG is made anyway */
    double width_points;        /* 0 for a screen's */
    bool for_print;             /* in greys, and with a caption in place of a title */
    Renames *renames;
} FigureStyle;

#endif
