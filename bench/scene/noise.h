/* Smooth noise for generated scenes. It depends on its arguments alone. */
#ifndef BENCH_SCENE_NOISE_H
#define BENCH_SCENE_NOISE_H

#include <stdint.h>

/* Gradient noise, about -1 to 1, with features one unit across. */
float noise_smooth(float x, float y, uint32_t seed);

/* Octaves of it, each twice as fine and half as strong; about -1 to 1. */
float noise_fractal(float x, float y, int octaves, uint32_t seed);

#endif
