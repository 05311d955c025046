/* A heat: the groups whose workers are alive together. */
#ifndef HARNESS_MEASURE_HEAT_H
#define HARNESS_MEASURE_HEAT_H

#include "harness/measure/group.h"

typedef struct HeatLimits {
    int workers;           /* alive at once */
    size_t resident_bytes; /* all together */
    size_t gpu_bytes;      /* likewise */
    int at_once;           /* preparing at the same time */
} HeatLimits;

/* The bounds for this machine and device. */
HeatLimits heat_limits(const Environment *environment);

/* Prepares workers for groups from `first` on, and returns the group after the last of them. They
 * are of one scenario, and a group of several processes is alone. A group that by itself is over
 * the limits is split. Each measurement is then ready or has failed. */
Group *heat_assemble(Group *first, const HeatLimits *limits);

#endif
