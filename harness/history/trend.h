/* What a history's series show: their steps, and which are regressions that still stand. */
#ifndef HARNESS_HISTORY_TREND_H
#define HARNESS_HISTORY_TREND_H

#include "harness/history/history.h"
#include "harness/stats/steps.h"
#include "harness/stats/summary.h"

typedef struct Trend {
    const TimeSeries *series;
    Segmentation steps;
    bool current;      /* it is still being measured */
    int accepted;      /* segments up to this one are known and accepted */
    int first_bad;     /* the segment that began a regression which stands, or 0 */
    double ratio;      /* today's level over the last good one */
    Summary baseline;  /* the last good level */
    bool *unconfirmed; /* for each value: it reads far slower, and no step has been proved */
    CaseSetting setting;
    bool excused; /* it has regressed, but is muted or not current, and so has no first_bad */
} Trend;

typedef struct Trends {
    const History *history;
    Trend *items; /* worst first */
    int count;
    int regression_count; /* they come first */
    Trend *overall;       /* the mean of the cases, for each device */
    int overall_count;
} Trends;

/* `threshold` is the smallest step that matters, as a fraction. Only the cases that pass the
 * filters are judged. */
Trends trends_find(Arena *arena, const History *history, double threshold, Filters filters);

/* That of a case's ratio to the run's reference. NULL if the history has none. */
const Trend *trends_of_case(const Trends *trends, const Run *run, const CaseResult *result);

/* Whether its device has gone on for weeks without it. */
bool series_is_retired(const History *history, const TimeSeries *series);

/* The night on which a segment starts. */
const Night *trend_night(const Trends *trends, const Trend *trend, int segment);

#endif
