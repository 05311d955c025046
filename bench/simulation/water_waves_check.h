/* Holds any solver of the waves to a plain one on the CPU. */
#ifndef BENCH_SIMULATION_WATER_WAVES_CHECK_H
#define BENCH_SIMULATION_WATER_WAVES_CHECK_H

#include "bench/simulation/water_waves.h"

/* The water after the last step. */
typedef struct WaveField {
    int grid;
    const float *heights;
    const vec2s *slopes;
} WaveField;

/* Reads the field back into the arena, and checks all of it. */
WaveField waves_check(const Waves *waves, Stage *stage, Arena *arena);

#endif
