/* All the passes of a user's frame, in their order: putting back the images and buffers that are
 * updated in place, the compute shader, the buffers, the cube map, and the image. */
#ifndef BENCH_USER_PASSES_PIPELINE_H
#define BENCH_USER_PASSES_PIPELINE_H

#include "bench/user/passes/buffers.h"
#include "bench/user/passes/compute.h"
#include "bench/user/passes/draw_state.h"

enum {
    PIPELINE_PASSES = SHADERTOY_TARGETS + 2
};

/* It points into itself, so it stays where it was built. */
typedef struct Pipeline {
    ComputePass compute;
    Buffers buffers;
    Pass image;
    Model model;
    DrawState state;
    Stores stores;

    Pass *passes[PIPELINE_PASSES]; /* those that are present */
    int pass_count;

    /* Without an image pass, the frame shows what the compute shader wrote during set-up. That is
     * no part of its work, so it is drawn only when it has been wiped. */
    Target picture;
    bool picture_wiped;
} Pipeline;

/* The three steps of set-up. Each does nothing once the stage has failed. */
void pipeline_compile(Stage *stage, Pipeline *pipeline, const Settings *settings, Clock clock);
void pipeline_prepare(Stage *stage, Pipeline *pipeline, const Settings *settings);
void pipeline_run_up(Stage *stage, Pipeline *pipeline, const Settings *settings);

void pipeline_draw(const Stage *stage, Pipeline *pipeline);

/* A frame up to the image pass, which is left ready for model_draw. */
void pipeline_draw_before_image(const Stage *stage, const Pipeline *pipeline);

/* Overwrites all that a frame makes, but for the harness's framebuffer. */
void pipeline_wipe(Pipeline *pipeline);

/* How many words of the images and buffers differ from how they started. It marks each that has
 * any as written. */
size_t pipeline_count_written(Stage *stage, Pipeline *pipeline);

#endif
