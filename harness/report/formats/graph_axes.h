/* The ranges and ticks of a graph's axes. */
#ifndef HARNESS_REPORT_FORMATS_GRAPH_AXES_H
#define HARNESS_REPORT_FORMATS_GRAPH_AXES_H

#include "harness/report/formats/script.h"

/* Without its label. `character` is the room that a digit takes along it: 0 if it is upright. */
ValueAxis value_axis_of(const Script *script, int pixels, double character);

/* `axis` is 'x' or 'y': the one along which the values lie. */
void write_value_axis(const Script *script, char axis);
void write_x_axis(const Script *script, int panel_pixels);

#endif
