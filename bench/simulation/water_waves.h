/* The wave equation on a square grid, solved on the GPU or on the CPU. */
#ifndef BENCH_SIMULATION_WATER_WAVES_H
#define BENCH_SIMULATION_WATER_WAVES_H

#include "bench/simulation/water_grid.h"

/* The same ripples at any grid size. */
Waves waves_create(Stage *stage, int grid, WaveSolver solver);

/* Step 0 .. WAVES_STEPS - 1: moves the water, disturbs it, and works out its slopes. The depth
 * test has to be off. */
void waves_step(const Waves *waves, const Stage *stage, int step);

/* Zeroes the results of the steps on the GPU. */
void waves_wipe(const Waves *waves);

#endif
