/* Trends, for the nightly job and for people. */
#ifndef HARNESS_TRACK_TREND_REPORT_H
#define HARNESS_TRACK_TREND_REPORT_H

#include "harness/publish/findings.h"
#include "harness/publish/plotter.h"
#include "harness/track/trend.h"

Findings trends_findings(Arena *arena, const Trends *trends);

/* Writes index.html, report.md and plots/ in `folder`. */
void trends_write_report(Arena *arena, const Trends *trends, const char *folder, PlotFormat format,
                         Problems *problems);

#endif
