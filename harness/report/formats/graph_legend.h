/* The legend, drawn piece by piece where graph_lay_out has made room for it. */
#ifndef HARNESS_REPORT_FORMATS_GRAPH_LEGEND_H
#define HARNESS_REPORT_FORMATS_GRAPH_LEGEND_H

#include "harness/report/formats/script.h"

/* It appears with the next plot. */
void write_legend(const Script *script);

#endif
