/* One case in the current GL context: set up, proved and timed. */
#ifndef HARNESS_WORKER_INSTANCE_H
#define HARNESS_WORKER_INSTANCE_H

#include "bench/workload.h"
#include "harness/io/json.h"
#include "harness/results/inspect/inspection.h"
#include "harness/worker/device/stopwatch.h"

/* A step that fails returns false, and stage.status and stage.message say why. */
typedef struct Instance {
    const Workload *workload;
    void *state;
    Stage stage;
    Stopwatch stopwatch;
    Image checked;        /* the picture that the check saw; without pixels until then */
    Image before_checked; /* that of the frame before it, if the period has one */
    bool each_sample_checked;
    Inspection inspection;
} Instance;

/* Needs no context. `params` is settled and complete; its files are named from `folder`, and
 * still have to have the `digest` that the plan found. */
bool instance_bind(Instance *instance, Arena *arena, const Workload *workload, const cJSON *params,
                   const char *folder, const char *digest);

/* It has to come after debug_start. */
bool instance_setup(Instance *instance);

/* Which of the driver's counters are read in the checked frame. */
typedef struct Counting {
    bool primitives;
    bool pipeline;
} Counting;

/* Draws one period and has the workload check it. */
bool instance_check(Instance *instance, Counting counting);

/* Draws one period, and looks only for errors. */
bool instance_draw_unchecked(Instance *instance);

/* Overwrites what the frames so far have made. */
void instance_wipe(Instance *instance);

/* Times a whole number of periods, submitted back to back. */
Timing instance_time(Instance *instance, int frames);

/* Draws them again, and gives the time that each pass takes in a frame. */
void instance_time_passes(Instance *instance, int frames, PassClock clock, double *pass_ms);

/* The share of pixels in which a frame differs from an earlier drawing of it, or 0 if it repeats.
 */
double share_not_repeated(const Image *picture, const Image *expected);

/* Makes sure that the frames since instance_wipe gave the checked picture. */
void instance_check_timed(Instance *instance);

/* The same; if `thorough`, also for two more periods, unless each sample was checked. Then it tears
 * down. */
bool instance_finish(Instance *instance, bool thorough);

#endif
