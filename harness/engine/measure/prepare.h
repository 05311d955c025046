/* Gets a group's workers ready, within what the machine can hold. */
#ifndef HARNESS_ENGINE_MEASURE_PREPARE_H
#define HARNESS_ENGINE_MEASURE_PREPARE_H

#include "harness/engine/measure/group.h"

typedef struct WorkerLimits {
    int workers;           /* alive together */
    size_t resident_bytes; /* all together */
    size_t gpu_bytes;      /* likewise */
    int preparing;         /* at the same time */
} WorkerLimits;

/* The bounds for this machine and device. */
WorkerLimits worker_limits(const Environment *environment);

/* Launches the workers of the group's next process, and waits until each is ready or has failed. A
 * group that is over the limits in its first process is split. */
void group_prepare(Group *group, const WorkerLimits *limits);

#endif
