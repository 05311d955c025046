/* How large the rare, slow values are that a normal spread leaves out. */
#ifndef HARNESS_STATS_SPIKES_H
#define HARNESS_STATS_SPIKES_H

#include "base/memory.h"

/* Collects values' distances from their level, as logarithms. Start with only `arena` set. */
typedef struct Spikes {
    Arena *arena;
    double *sizes; /* of those that are too far off to be noise */
    int count;
    int values; /* all that were offered */
} Spikes;

/* `deviation` is the noise of the value's own series. */
void spikes_offer(Spikes *spikes, double distance, double deviation);

/* The size that a fresh value exceeds with probability `alpha`; 0 if there were no spikes. Beyond
 * the largest few, the tail is taken to fall off exponentially (peaks over a threshold). */
double spikes_margin(Spikes *spikes, double alpha);

#endif
