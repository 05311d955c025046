/* A heat: the cases that are alive together and are measured in turns. */
#ifndef HARNESS_MEASURE_HEAT_H
#define HARNESS_MEASURE_HEAT_H

#include "harness/measure/contender.h"

typedef struct HeatLimits {
    int workers;         /* alive at once */
    size_t memory_bytes; /* resident, all together */
    int at_once;         /* preparing at the same time */
} HeatLimits;

/* The bounds for this machine. */
HeatLimits heat_limits(const Environment *environment);

/* Prepares contenders from the front of a queue in which rivals stand together, and returns how
 * many: all of one scenario, and no group of rivals in part unless it alone is over the limits.
 * Each of them is then ready or has ended. */
int heat_assemble(Contender *queue, int count, const HeatLimits *limits, double sample_ms);

#endif
