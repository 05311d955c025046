/* A comparison as tables, JSON and a plot. */
#ifndef HARNESS_TRACK_COMPARISON_REPORT_H
#define HARNESS_TRACK_COMPARISON_REPORT_H

#include "harness/judge/comparison.h"
#include "harness/publish/findings.h"
#include "harness/publish/graph.h"

Findings comparison_findings(const Comparison *comparison, const Judgements *judgements);
Graph comparison_graph(const Comparison *comparison);

#endif
