/* The tables and the claims, on stdout. */
#ifndef HARNESS_REPORT_TERMINAL_REPORT_H
#define HARNESS_REPORT_TERMINAL_REPORT_H

#include "harness/report/scenario_results.h"

void report_print(Arena *arena, const GatheredResults *gathered);

#endif
