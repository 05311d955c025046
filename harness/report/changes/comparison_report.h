/* A comparison as tables, JSON and a plot. */
#ifndef HARNESS_REPORT_CHANGES_COMPARISON_REPORT_H
#define HARNESS_REPORT_CHANGES_COMPARISON_REPORT_H

#include "harness/judge/comparison.h"
#include "harness/report/formats/findings.h"
#include "harness/report/formats/graph.h"

Findings comparison_findings(const Comparison *comparison, const Judgements *judgements);
Graph comparison_graph(const Comparison *comparison, Renames *renames);

#endif
