/* The measuring engine, behind `run` and `ab` alike: it gives each group its processes.
 *
 * The figures of a group are looked at twice at most. If the first look leaves its question open,
 * it gets further processes, whose number is fixed before any of them is measured. */
#ifndef HARNESS_MEASURE_SCHEDULE_H
#define HARNESS_MEASURE_SCHEDULE_H

#include "harness/measure/gpus.h"
#include "harness/measure/heat.h"
#include "harness/measure/pictures.h"
#include "harness/measure/progress.h"
#include "harness/measure/rounds.h"

/* What a command does with its groups. */
typedef struct Client {
    void *context;

    /* Whether a group can do without the rest of its first processes. NULL if none ever can. */
    bool (*is_needless)(void *context, const Group *group);

    /* Whether more processes might decide what is undecided. NULL if nothing ever is. */
    bool (*is_open)(void *context, const Group *group);

    /* Gets each group once, with its results. */
    void (*receive)(void *context, const Group *group);

    /* Is told when a batch of groups has had its first processes. May be NULL. */
    void (*end_batch)(void *context);

    /* For the open groups: the time of the first processes of all that have several, times this. */
    double reserve;
} Client;

typedef struct Scheduler {
    HeatLimits limits;
    Pictures pictures;
    Progress progress;
    Problems *problems; /* measuring stops at the first */
    CoreChoice core;
    Random random;

    /* Under load, in the first heat and in the latest. */
    bool has_gpu_state;
    GpuState gpu_states[2];
} Scheduler;

/* The arena has to outlive it. */
Scheduler scheduler_create(Arena *arena, const Device *device, Progress progress,
                           Problems *problems);

/* Measures the groups, which are an array, until an interrupt or a problem. The processes of one
 * group are spread among the work of the groups near it. */
void scheduler_measure(Scheduler *scheduler, Group *groups, int count, const Client *client);

/* How many further processes each of some open groups gets, if one of its processes takes
 * `costs[i]` seconds and `seconds` are to be shared evenly. None gets more than `most`. */
void share_processes(const double *costs, int count, double seconds, int most, int *processes);

#endif
