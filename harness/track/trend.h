/* What a history's series show: their steps, and which are regressions that still stand. */
#ifndef HARNESS_TRACK_TREND_H
#define HARNESS_TRACK_TREND_H

#include "harness/stats/steps.h"
#include "harness/track/history.h"

typedef struct Trend {
    const TimeSeries *series;
    Segmentation steps;
    bool current;        /* it is still being measured */
    int accepted;        /* segments up to this one are known and accepted */
    int first_bad;       /* the segment that began a regression which stands, or 0 */
    double ratio;        /* today's level over the last good one */
    Estimate good_level; /* with an interval only for ratios to a reference */
    CaseSetting setting;
} Trend;

typedef struct Trends {
    const History *history;
    Trend *items; /* worst first */
    int count;
    int regression_count; /* they come first */
    Names failing;        /* ids of the cases that failed in a device's last run */
    Names notes;
} Trends;

/* `threshold` is the smallest step that matters, as a fraction. With filters, only the cases that
 * match one are judged. */
Trends trends_find(Arena *arena, const History *history, double threshold, Names filters);

/* The last good level of a case's ratio to the run's reference; NaN if the history has none. */
Estimate trends_usual_ratio(const Trends *trends, const Run *run, const CaseResult *result);

/* The night on which a segment starts. */
const Night *trend_night(const Trends *trends, const Trend *trend, int segment);

#endif
