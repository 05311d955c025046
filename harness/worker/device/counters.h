/* The pipeline statistics queries. */
#ifndef HARNESS_WORKER_DEVICE_COUNTERS_H
#define HARNESS_WORKER_DEVICE_COUNTERS_H

#include "harness/results/inspect/inspection.h"

typedef struct CounterQueries {
    unsigned queries[COUNTER_OVERDRAW]; /* 0 for what the driver does not count */
} CounterQueries;

bool counters_are_offered(void);

/* They have to be offered. */
CounterQueries counters_begin(void);

/* Fills in those that the driver counts. counters_complete gives the rest. */
void counters_end(const CounterQueries *running, double *counters);

#endif
