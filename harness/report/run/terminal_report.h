/* The tables and the claims, on stdout. */
#ifndef HARNESS_REPORT_RUN_TERMINAL_REPORT_H
#define HARNESS_REPORT_RUN_TERMINAL_REPORT_H

#include "harness/report/run/claims.h"

void report_print(Arena *arena, const GatheredResults *gathered);

/* One screen: the device, the first list of claims that has any, and the cases that failed. */
void report_print_outcome(Arena *arena, const JudgedClaims *claims);

#endif
