/* Brings a case to the pace at which it will go on. */
#ifndef HARNESS_WORKER_WARM_UP_H
#define HARNESS_WORKER_WARM_UP_H

#include "harness/io/system/cores.h"
#include "harness/worker/instance.h"

/* A sample of this many frames or more gets an untimed one first, which brings caches and video
 * memory back from the other workers' turns. In a shorter one it would cost too much. */
enum {
    FRAMES_WORTH_A_LEAD_IN = 16
};

/* Of its last frames. */
typedef struct Pace {
    double frame_ms;
    Usage usage;
    bool was_warm; /* the check had left nothing for the warm-up to do */
} Pace;

Pace pace_of(Timing timing, Usage usage, int frames);

/* Goes on from the pace of a first period, until the frames no longer get faster or touch new
 * memory. */
typedef Pace (*FrameTrial)(void *context, int frames);
Pace warm_up_from(Pace pace, const Stage *stage, FrameTrial trial, void *context);

/* The same from the start. It ends debug output. */
Pace warm_up(Instance *instance);

#endif
