/* The devices that start, and why the others do not. */
#ifndef HARNESS_ENGINE_LAUNCH_CANDIDATES_H
#define HARNESS_ENGINE_LAUNCH_CANDIDATES_H

#include "harness/engine/launch/discover.h"

typedef struct Candidate {
    Device device;   /* not audited yet */
    Process *holder; /* has it open */
} Candidate;

typedef struct Candidates {
    Candidate *items;
    int count;
    Names unusable;    /* a sentence for each GPU or driver that is there and does not work */
    Problems failures; /* of every attempt; the caller frees them */
    bool
        lacks_its_gpu; /* NVIDIA's driver has, or was asked for, a GPU, and none of its own works */
    bool has_no_driver; /* none is installed */
} Candidates;

/* With `first_gpu`, it leaves alone the GPUs after one that works. */
Candidates candidates_find(Arena *arena, const DeviceQuery *query, bool first_gpu);

/* Whether LIBGL_ALWAYS_SOFTWARE is on. That does not reach devices that are opened by number. */
bool software_is_wanted(const DeviceQuery *query);

/* The number that --device gives, or -1. */
int number_wanted(const DeviceQuery *query);

#endif
