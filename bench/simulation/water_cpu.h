/* The waves on one thread of the CPU, written to be a fair rival: rows in order, in vector code. */
#ifndef BENCH_SIMULATION_WATER_CPU_H
#define BENCH_SIMULATION_WATER_CPU_H

#include "bench/simulation/water_grid.h"

/* Fills in cpu_heights and cpu_slopes, which the arena owns. */
void waves_prepare_cpu(Waves *waves, Arena *arena);

/* Leaves the slopes in cpu_slopes. */
void waves_step_on_cpu(const Waves *waves, int step);

/* The heights after a step, row by row. */
float *waves_cpu_heights(const Waves *waves, int step);

#endif
