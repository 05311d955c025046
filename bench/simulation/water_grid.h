/* The state of the waves, which the solvers share. The grid spans -1 to 1 as mesh_plane does: x
 * grows along a row, and z falls from row to row. */
#ifndef BENCH_SIMULATION_WATER_GRID_H
#define BENCH_SIMULATION_WATER_GRID_H

#include "bench/gl/target.h"

/* World units for a height of 1 in the simulation. */
#define WAVES_HEIGHT_SCALE 0.012f

/* c in H' = 2H - H_previous + c (neighbours - 4H): the square of the cells that a wave crosses in
 * a step. Above 0.5 the solution blows up. */
#define WAVES_STIFFNESS 0.45f

enum {
    WAVES_STEPS = 2, /* in a period */
    WAVES_DROPS = 8, /* in a step */
    WAVES_HALF_FLOAT_BITS = 11,
    WAVES_TRIANGLES_PER_STEP = 2 + 2 * WAVES_DROPS,

    /* Where a step leaves its results. Heights are in R, and slopes along x and z in R and G. */
    WAVES_STATE_UNIT = 0,
    WAVES_SLOPE_UNIT = 1,
};

typedef enum WaveSolver {
    SOLVER_PIXELS,  /* three draws into half-float textures */
    SOLVER_COMPUTE, /* one dispatch into the same textures */
    SOLVER_CPU,     /* arrays of floats; only the slopes go to a texture */
} WaveSolver;

typedef struct Waves {
    int grid;
    WaveSolver solver;
    const vec2s *start;                    /* height, and height a step before */
    vec4s drops[WAVES_STEPS][WAVES_DROPS]; /* x, y and radius in texels, and depth */
    Texture slopes;
    Target slope_target;

    Texture states[WAVES_STEPS + 1]; /* the start, and the result of each step */
    Target targets[WAVES_STEPS];
    GLuint step_program;
    GLuint drop_program;
    GLuint slope_program;
    GLint drops_location;

    float *cpu_heights[WAVES_STEPS + 2]; /* before the start, at it, and after each step */
    vec2s *cpu_slopes;
} Waves;

/* From the difference in height across two cells to a slope in the world. */
static inline float waves_slope_scale(int grid)
{
    return WAVES_HEIGHT_SCALE * (float)(grid - 1) / 4;
}

#endif
