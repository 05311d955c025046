/* A run in other tools' formats. docs/integration.md says what each field holds. */
#ifndef HARNESS_REPORT_EXPORT_H
#define HARNESS_REPORT_EXPORT_H

#include "harness/results/run.h"

typedef enum ExportFormat {
    EXPORT_GOOGLE_BENCHMARK,
    EXPORT_GITHUB_ACTION_BENCHMARK,
    EXPORT_BENCHER,
    EXPORT_JUNIT,
} ExportFormat;

/* On stdout. If it `qualifies`, a name also says on what the case was measured. */
void run_export(Arena *arena, const Run *run, ExportFormat format, bool qualifies);

#endif
