/* What the techniques of `particles` share. Each way of keeping the particles has its own file. */
#ifndef BENCH_SIMULATION_PARTICLES_H
#define BENCH_SIMULATION_PARTICLES_H

#include "bench/gl/program.h"
#include "bench/gl/target.h"
#include "bench/simulation/sparks.h"

typedef enum ParticlesTechnique {
    COUNT_ON_GPU,
    COUNT_READ_BACK,
    TEXTURE_POOL,
    COMPUTED_LIST,
} ParticlesTechnique;

enum {
    PARTICLES_PERIOD = 2
};

/* The particles after one step: a list, or a pool. */
typedef struct Generation {
    GLuint buffer;
    GLuint vertex_array;
    GLuint feedback; /* a list's length is in this object, or that buffer, or else in `count` */
    GLuint command;
    GLuint count;

    Texture places;
    Texture motions;
    Target target;
} Generation;

typedef struct Particles {
    int particles;
    ParticlesTechnique technique;

    SparkPool expected; /* after the period's last frame */
    SparkLook look;
    int first_step;
    Generation generations[PARTICLES_PERIOD + 1]; /* frame n steps from n, so 0 is never lost */
    GLuint step_program;
    GLint step_location;
    GLuint sprite_program;
    GLuint written_query;
} Particles;

typedef struct ParticleStore {
    /* Builds both programs and every generation. Returns one that holds the CPU's particles. */
    Generation (*prepare)(Particles *system, Stage *stage);

    /* These two find their program in use. */
    void (*step)(const Particles *system, const Stage *stage, const Generation *from,
                 Generation *to);
    void (*draw)(const Particles *system, const Stage *stage, const Generation *generation);

    void (*wipe)(const Generation *generation);

    /* That the last generation holds the expected particles. */
    void (*check)(const Particles *system, Stage *stage);
} ParticleStore;

extern const ParticleStore particle_streamed_list;
extern const ParticleStore particle_computed_list;
extern const ParticleStore particle_texture_pool;

/* program_build with the constants of sparks.h. The spec may have five defines. */
GLuint particles_program(Stage *stage, ProgramSpec spec);

#endif
