/* The wave equation on a square grid, solved in half-float textures. The grid spans -1 to 1 as
 * mesh_plane does: x grows along a row, and z falls from row to row. */
#ifndef BENCH_SIMULATION_WATER_WAVES_H
#define BENCH_SIMULATION_WATER_WAVES_H

#include "bench/gl/target.h"

/* World units for a height of 1 in the simulation. */
#define WAVES_HEIGHT_SCALE 0.012f

enum {
    WAVES_STEPS = 2, /* in a period */
    WAVES_DROPS = 8, /* in a step */
    WAVES_TRIANGLES_PER_STEP = 2 + 2 * WAVES_DROPS,

    /* Where a step leaves its results. Heights are in R, and slopes along x and z in R and G. */
    WAVES_STATE_UNIT = 0,
    WAVES_SLOPE_UNIT = 1,
};

typedef struct Waves {
    int grid;
    const vec2s *start; /* height, and height a step before */
    vec4s drops[WAVES_STEPS][WAVES_DROPS];

    Texture states[WAVES_STEPS + 1]; /* the start, and the result of each step */
    Target targets[WAVES_STEPS];
    Texture slopes;
    Target slope_target;

    GLuint step_program;
    GLuint drop_program;
    GLuint slope_program;
    GLint drops_location;
} Waves;

/* The same ripples at any grid size. */
Waves waves_create(Stage *stage, int grid);

/* Step 0 .. WAVES_STEPS - 1: moves the water, disturbs it, and works out its slopes. The depth
 * test has to be off. */
void waves_step(const Waves *waves, const Stage *stage, int step);

/* Waits for a step, and copies a float for each point of the grid. */
void waves_read_heights(const Waves *waves, int step, float *heights);

/* The water after the last step. The stage's arena owns both arrays. */
typedef struct WaveField {
    int grid;
    const float *heights;
    const vec2s *slopes;
} WaveField;

/* Reads the field back, and holds all of it to the same steps on the CPU. */
WaveField waves_check(const Waves *waves, Stage *stage);

#endif
