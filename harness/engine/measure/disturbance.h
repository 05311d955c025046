/* Where a round's time went: to its workers, to their sleep, or to something else. */
#ifndef HARNESS_ENGINE_MEASURE_DISTURBANCE_H
#define HARNESS_ENGINE_MEASURE_DISTURBANCE_H

#include "harness/io/system/cores.h"
#include "harness/results/samples.h"

/* Linux's count of time on the cores that we may use, since it started. */
typedef struct CoreTimes {
    int cores;
    double busy_ms;
    double stolen_ms; /* by the host of a virtual machine */
    double tick_ms;   /* the step of these counts */
} CoreTimes;

/* Of one core, or of all if `core` is -1. Zero if they cannot be read. */
CoreTimes core_times_read(int core);

/* What the workers of a round have said of themselves. */
typedef struct RoundUse {
    double wall_ms;    /* from the requests to the last answers */
    double cpu_ms;     /* that they used in it */
    double timed_ms;   /* in their samples together */
    double worst_wait; /* the largest share of a sample that was spent waiting for a core */
    bool slept;        /* any of them */
    bool suspended;
} RoundUse;

/* The share of a sample's time that it may have lost in waiting for a core. A driver's threads
 * also wait for each other, which cannot have left the cores unused by us. */
double share_waited(Usage usage, int cores);

/* Whether a worker on one core spent time that its CPU time does not show: asleep, on a lock, or
 * waiting for another process. At once, that is what neither its CPU time nor its wait for the core
 * explains. Threads that wait together can hide it there, so only a turn can rule it out. */
bool worker_slept(Usage usage, Sampling sampling);

/* For a round at once: whether its workers' CPU times add up to its wall time. If not, something
 * else had the core, and that may have been a part of the driver. */
bool round_adds_up(RoundUse use);

/* For a round in turns. */
bool round_was_disturbed(CoreTimes before, CoreTimes after, RoundUse use);

#endif
