/* Everything that a pass reads besides its vertices: what there is to give, and what it got. */
#ifndef BENCH_USER_INPUTS_INPUTS_H
#define BENCH_USER_INPUTS_INPUTS_H

#include "bench/gl/texture.h"
#include "bench/user/inputs/feeds.h"
#include "bench/user/inputs/reflection.h"
#include "bench/user/inputs/storage.h"
#include "bench/user/passes/subject.h"

typedef struct Supply {
    Family uniform;
    Family texture;
    Filter filter;
    Wrap wrap;
    int frame;
    bool guess_lighting;
    const Subject *subject;                    /* for its camera */
    const Texture *buffers[SHADERTOY_BUFFERS]; /* as this pass sees them; NULL if absent */
    Stores *stores;                            /* shared by all passes */
} Supply;

typedef struct TextureBinding {
    const char *name;
    Texture texture;
    GLuint sampler; /* 0 for the texture's own settings */
    int buffer;     /* the buffer pass that it shows, or -1 */
} TextureBinding;

/* A uniform that changes from one frame to the next. */
typedef struct ClockUniform {
    const Uniform *uniform;
    Feed feed;
} ClockUniform;

typedef struct Inputs {
    const UserProgram *program;
    Supply supply;

    TextureBinding *textures; /* by unit */
    int texture_count;
    GLuint *blocks; /* by binding point */
    int block_count;
    StoreBindings stores;

    ClockUniform *clocks;
    int clock_count;
    Names zero_matrices;
} Inputs;

/* Gives each of the program's uniforms, samplers, blocks and images a value. It warns of those that
 * get none, and fails the stage where a value does not fit. It leaves the program in use. */
Inputs inputs_create(Stage *stage, const UserProgram *program, const Supply *supply);

/* Puts the program in use, with all that it reads. */
void inputs_bind(const Inputs *inputs);

/* Warns that something has no value of the user's, and marks the case as lacking values. */
void inputs_warn_unset(Stage *stage, const char *warning);

#endif
