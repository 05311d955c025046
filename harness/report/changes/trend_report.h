/* A page with the verdict on a history and a plot of each series. */
#ifndef HARNESS_REPORT_CHANGES_TREND_REPORT_H
#define HARNESS_REPORT_CHANGES_TREND_REPORT_H

#include "harness/history/history_check.h"
#include "harness/report/formats/plotter.h"

/* Writes index.html, report.md and plots/ in `folder`. */
void trends_write_report(Arena *arena, const HistoryCheck *check, const char *folder,
                         const FigureStyle *style, Problems *problems);

#endif
