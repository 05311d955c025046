/* Tables that fit a page, and a document of tables and figures, for LaTeX. */
#ifndef HARNESS_REPORT_FORMATS_LATEX_H
#define HARNESS_REPORT_FORMATS_LATEX_H

#include "harness/io/table.h"
#include "harness/report/formats/figure_style.h"

typedef struct LatexTable {
    const Table *table;
    const char *label;   /* of letters, digits, hyphens and underscores */
    const char *remarks; /* follow its caption */
    Names footnotes;     /* each begins with its mark, and is shown if a cell has that */
} LatexTable;

/* It is as wide as the style's figures, or else as a plain article's text. A wider table spans
 * two columns, if the page has those, or else is split
 * into pieces, and a longer one into several floats. It needs booktabs and graphicx. */
void latex_table(Text *out, LatexTable table, const FigureStyle *style);

/* The pages have two columns if the style's figures are narrow enough. */
void latex_begin(Text *out, const FigureStyle *style);
void latex_input(Text *out, const char *path);

/* plots/NAME.pdf or NAME.png, or a note that neither was asked for. */
void latex_figure(Text *out, const char *name, const char *caption, const FigureStyle *style);
void latex_end(Text *out);

#endif
