/* The measuring engine, behind `run` and `ab` alike: it gives each group its processes. */
#ifndef HARNESS_ENGINE_MEASURE_SCHEDULE_H
#define HARNESS_ENGINE_MEASURE_SCHEDULE_H

#include "harness/engine/launch/gpus.h"
#include "harness/engine/measure/gpu_load.h"
#include "harness/engine/measure/pictures.h"
#include "harness/engine/measure/prepare.h"
#include "harness/engine/measure/progress.h"
#include "harness/engine/measure/rounds.h"

typedef struct Scheduler {
    WorkerLimits limits;
    Pictures pictures;
    Progress progress;
    Problems *problems; /* measuring stops at the first */
    CoreChoice core;
    Random random;
    GpuWatch gpu;
} Scheduler;

/* The arena has to outlive it. */
Scheduler scheduler_create(Arena *arena, const Device *device, Progress progress,
                           Problems *problems);

/* Gets each group once, with its results. */
typedef void GroupReceiver(void *context, const Group *group);

/* Measures a list of groups, until an interrupt or a problem. The processes of one group are spread
 * among those of its neighbours, so that they meet the machine in different states. */
void scheduler_measure(Scheduler *scheduler, Group *groups, GroupReceiver *receive, void *context);

/* Gives one group one more process. Returns false after an interrupt or a problem. */
bool scheduler_take_process(Scheduler *scheduler, Group *group);

#endif
