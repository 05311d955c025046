/* The verdict on a history, in words, as JSON and as tests. */
#ifndef HARNESS_REPORT_CHANGES_HISTORY_FINDINGS_H
#define HARNESS_REPORT_CHANGES_HISTORY_FINDINGS_H

#include "harness/history/history_check.h"
#include "harness/report/formats/findings.h"

Findings history_findings(Arena *arena, const HistoryCheck *check);

#endif
