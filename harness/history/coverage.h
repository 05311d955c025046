/* What became of each case in a device's last run: judged, or why not. */
#ifndef HARNESS_HISTORY_COVERAGE_H
#define HARNESS_HISTORY_COVERAGE_H

#include "harness/history/history.h"

typedef struct CoveredCase {
    Judgement judgement;
    int night;                /* that it comes from */
    const TimeSeries *series; /* that has its value of that night, or NULL */
    bool is_new;              /* it is not judged for its new series, which nobody has accepted */
    bool lacks_window;        /* it has runs enough, but not in the window */
} CoveredCase;

typedef struct Coverage {
    int night; /* the device's run that was added last */
    CoveredCase *cases;
    int case_count;
    int judged;
    int counts[REASON_COUNT]; /* of the others */
} Coverage;

typedef struct CoverageSpec {
    const History *history;
    const bool *in_window; /* for each night */
    Filters filters;
    double threshold;
    Names regressed;   /* the names of series */
    Names unconfirmed; /* values that read far slower, as value_name gives them */
} CoverageSpec;

const char *value_name(Arena *arena, const TimeSeries *series, const Night *night);

/* `night` is the last that was added on its device. The arena owns the result. */
Coverage coverage_find(Arena *arena, const CoverageSpec *spec, int night);

/* Whether any device has had runs enough of a case to judge it, had they all been of one series. */
bool history_is_established(const History *history, Filters filters);

#endif
