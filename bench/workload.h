/* The contract between a workload and the harness.
 *
 * The harness makes a core context of GL 3.3 or later and a zeroed state, stores the parameters in
 * it, and calls setup, frame for each frame of one period, and check. Then it times whole periods,
 * and last it makes sure that they still gave the picture that was checked. GL objects end with the
 * context and memory from stage->arena with the state, so teardown is for anything else. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "base/image.h"
#include "bench/param.h"
#include "bench/stage.h"

#include <stdint.h>

/* What the last frame of a period left behind. */
typedef struct Evidence {
    Image color;
    const float *depth;      /* window depth, laid out as `color`; it ends with the check */
    bool primitives_counted; /* false where the driver's counter fails on a known draw */
    uint64_t primitives;     /* GL_PRIMITIVES_GENERATED over all of the frame's passes */
    uint64_t fragments;      /* likewise, if setup set counts_fragments; see gl/fragments.h */
} Evidence;

/* Where another program draws, the workload has only its parameters and `validate`. */
typedef enum DrawnBy {
    DRAWN_BY_WORKLOAD,
    DRAWN_BY_RETRACER,
    DRAWN_BY_PROGRAM,
} DrawnBy;

typedef struct Workload {
    const char *name;
    const char *summary;
    const char *needs; /* what it asks of a driver beyond GL 3.3's minimums, or NULL */
    const char *proof; /* what its check looks at */
    int revision;      /* goes up when the work of a frame changes */
    DrawnBy drawn_by;
    const Param *params;
    size_t state_bytes;

    /* Optional. Says why parameters that are each in range do not go together, or returns NULL.
     * It runs without GL, and files are not loaded. */
    const char *(*validate)(const void *state);

    /* Builds everything that a frame needs and fills in stage->work. */
    void (*setup)(void *state, Stage *stage);

    /* Draws frame 0 .. stage->period - 1, the same each time it is asked for that frame: a
     * simulation starts frame 0 from stored state. It allocates nothing. */
    void (*frame)(void *state, const Stage *stage, int frame);

    /* Fails the stage as STATUS_WRONG unless all of the work was done. It may use GL, and has to
     * leave in place whatever GL state `frame` relies on. */
    void (*check)(void *state, Stage *stage, const Evidence *evidence);

    /* Optional; called before timing. Overwrites what earlier frames have left in buffers and
     * textures, where that could stand in for work that a driver drops later. */
    void (*wipe)(void *state, const Stage *stage);

    /* Optional; called after the last timed frame. Fails the stage unless that frame's work was
     * done, where the picture does not show it. */
    void (*check_timed)(void *state, Stage *stage);

    /* Optional. Whether setup takes timings of its own, so that nothing may run beside it. It runs
     * without GL, and files are not loaded. */
    bool (*times_setup)(const void *state);

    void (*teardown)(void *state); /* optional */
} Workload;

/* A table of workloads, ended by NULL. */
typedef const Workload *const *Registry;

#endif
