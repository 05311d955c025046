/* A group: measurements that are compared with each other, and so take the same rounds. */
#ifndef HARNESS_ENGINE_MEASURE_GROUP_H
#define HARNESS_ENGINE_MEASURE_GROUP_H

#include "harness/engine/measure/measurement.h"

/* Timing the passes doubles the cost of a round, so it is done as often as the figures need. */
typedef enum PassRounds {
    PASSES_NEVER,
    PASSES_ONCE, /* for the stacked graph */
    PASSES_IN_FIRST_PROCESS,
    PASSES_ALWAYS,
} PassRounds;

/* Rivals stand next to each other, and so do the two sides of one case. */
typedef struct Group {
    Measurement *items;
    int count;
    double seconds; /* of sampling for each measurement, in each process */
    int processes;
    PassRounds pass_rounds;
    bool all_or_none; /* if one fails, the others are of no use */

    int processes_done;
    struct Group *next; /* to be measured */
} Group;

#define FOR_EACH_READY(measurement, group)                                                         \
    FOR_EACH (Measurement, measurement, (group)->items, (group)->count)                            \
        if ((measurement)->phase == PHASE_READY)

/* In how many of its group's first `processes` a measurement takes part. */
int group_processes_of(const Measurement *measurement, int processes);

/* Whether a measurement has a worker in the group's next process. */
bool group_needs(const Group *group, const Measurement *measurement);

/* What the group's next process may spend. */
Allowance group_allowance(const Group *group);

/* Whether any of it is still worth measuring. */
bool group_is_alive(const Group *group);

/* Makes the measurements from `count` on a group of their own, next in the list. */
void group_split(Group *group, int count);

/* Of two measurements' frames, round by round, in one process or in ALL_PROCESSES. */
Summary measurements_log_ratio(const Measurement *top, const Measurement *bottom, int process);

/* Works out the figures of its results from the samples so far. */
void group_summarize(Group *group);

#endif
