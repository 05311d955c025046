/* The whole report, from results alone. */
#ifndef HARNESS_REPORT_RUN_REPORT_H
#define HARNESS_REPORT_RUN_REPORT_H

#include "harness/report/formats/plotter.h"
#include "harness/report/run/claims.h"

/* Writes index.html, report.md, report.tex, claims.json, plots/, images/ and tables/ in `folder`.
 * It writes whatever it can, and adds a problem for the rest. */
void report_write(Arena *arena, const JudgedClaims *claims, const char *folder,
                  const FigureStyle *style, Problems *problems);

#endif
