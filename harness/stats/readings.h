/* Times and ratios of times, with intervals that come from their measured spread alone. */
#ifndef HARNESS_STATS_READINGS_H
#define HARNESS_STATS_READINGS_H

#include "harness/stats/summary.h"

/* One sample on one clock. */
typedef struct Reading {
    double ms; /* above 0 */
    int process;
} Reading;

/* In the order in which they were taken, and so process by process. At least one. */
typedef struct Readings {
    const Reading *items;
    int count;
} Readings;

/* Each process gives the centre of its logarithms, and the time is summary_of those. With one
 * process it is that of the readings, widened as far as neighbours are correlated. A single reading
 * has no interval: low and high are the value. */
Estimate readings_time(Readings readings);

/* The same for top[i] / bottom[i], where the two were taken in the same round. */
Estimate readings_ratio(Readings top, Readings bottom, double alpha);
Summary readings_log_summary(Readings top, Readings bottom);

/* Those of one process, or of all. */
#define ALL_PROCESSES (-1)
Readings readings_of_process(Readings all, int process);

#endif
