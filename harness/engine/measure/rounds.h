/* The rounds of one process of a group. In a round, each of its workers gives one sample.
 *
 * A core's speed can change within milliseconds, so even short turns meet different machines. Where
 * all of a frame's work is CPU time on one core, the workers draw at once instead. The kernel
 * slices the core between them, each meets the same speeds, and their CPU times are compared. The
 * idea is that of Bulej et al., "Duet Benchmarking" (ICPE 2020), who give each side a core. */
#ifndef HARNESS_ENGINE_MEASURE_ROUNDS_H
#define HARNESS_ENGINE_MEASURE_ROUNDS_H

#include "base/random.h"
#include "harness/engine/measure/core_choice.h"
#include "harness/engine/measure/group.h"

/* Start with only the first four set. */
typedef struct Rounds {
    Group *group;
    CoreChoice *choice;
    Random *random;
    bool must_take_turns; /* if the rounds end by setting it, that takes fresh workers */

    Sampling sampling;
    bool on_trial;     /* in turns, for one round that shows whether they can draw at once */
    bool refitted;     /* a first round was dropped, to fit the samples to its readings */
    int lost_in_a_row; /* rounds at once that did not add up */
    int lost;
    Effort effort;
    bool had_pilot;
    StopReason stop;
} Rounds;

/* Once the group is prepared: chooses how it is sampled, and wakes a GPU. */
void rounds_begin(Rounds *rounds);

/* Takes a round. Returns false if the group has had enough, or cannot go on. */
bool rounds_take_next(Rounds *rounds);

/* After that: drops the rounds that were disturbed, and finishes the workers. */
void rounds_end(Rounds *rounds);

#endif
