/* The verdict on a history: what has regressed, what has failed, and what could not be judged. */
#ifndef HARNESS_HISTORY_HISTORY_CHECK_H
#define HARNESS_HISTORY_HISTORY_CHECK_H

#include "harness/history/coverage.h"
#include "harness/history/history_window.h"
#include "harness/history/shader_history.h"
#include "harness/history/trend.h"

typedef struct CheckSpec {
    double threshold;
    Filters filters;
    RunWindow window;
    CountLimit count_limit;
    bool strict; /* every case that can be judged has to be */
} CheckSpec;

typedef struct Regression {
    const Trends *trends; /* that hold the trend */
    const Trend *trend;
} Regression;

typedef struct HistoryCheck {
    const History *history; /* all of it */
    Trends trends;          /* in the window */

    /* Of cases and of their mean. Those of the trends come first, and then those that stand at a
     * last run which is placed before others. */
    Regression *regressions;
    int regression_count;

    Coverage *coverages; /* for each device in use; the first is that of the run added last */
    int coverage_count;
    const char *fault;     /* why the last run as a whole fails the check, or NULL */
    bool lacks_comparison; /* that is the fault: it had none, in a history that is established */
    Names notes;
    ShaderChanges shaders; /* on the device of the run added last */

    /* Of each series, then of the means, the last run as a whole and the shaders. */
    Judgements judgements;
    const char *last_run_summary;
    int series_count;
} HistoryCheck;

/* The arena owns it. A history without runs has no coverage. */
const HistoryCheck *history_check(Arena *arena, const History *history, const CheckSpec *spec,
                                  Problems *problems);

/* The ids of the cases that were not judged for this reason, on any device. */
Names check_cases_with(Arena *arena, const HistoryCheck *check, Reason reason);

/* That of a device in use, or NULL. */
const Coverage *check_coverage_of(const HistoryCheck *check, const char *device);

/* Whether it fails the check with a loss or a new series, which a person may know to be fine. */
bool check_can_accept(const HistoryCheck *check, const CoveredCase *covered);

bool check_has_regressed(const HistoryCheck *check, const TimeSeries *series);

#endif
