#include "bench/scene/noise.h"

/* The height at (dx, dy) of a plane through the lattice point, tilted by a hash of that point. */
static inline float slope(int x, int y, uint32_t seed, float dx, float dy)
{
    uint32_t hash = (uint32_t)x * 0x9e3779b1u + (uint32_t)y * 0x85ebca77u + seed * 0xc2b2ae3du;
    hash = (hash ^ (hash >> 15)) * 0x2c1b3c6du;
    hash ^= hash >> 13;
    return ((float)(hash & 0xffff) - 32767.5f) * dx + ((float)(hash >> 16) - 32767.5f) * dy;
}

static inline int round_down(float value)
{
    const int whole = (int)value;
    return whole - (value < (float)whole);
}

static inline float fade(float t)
{
    return t * t * t * (t * (t * 6 - 15) + 10);
}

float noise_smooth(float x, float y, uint32_t seed)
{
    const int column = round_down(x);
    const int row = round_down(y);
    const float dx = x - (float)column;
    const float dy = y - (float)row;

    const float lower_left = slope(column, row, seed, dx, dy);
    const float lower_right = slope(column + 1, row, seed, dx - 1, dy);
    const float upper_left = slope(column, row + 1, seed, dx, dy - 1);
    const float upper_right = slope(column + 1, row + 1, seed, dx - 1, dy - 1);

    const float lower = lower_left + (lower_right - lower_left) * fade(dx);
    const float upper = upper_left + (upper_right - upper_left) * fade(dx);
    return (lower + (upper - lower) * fade(dy)) * (1.6f / 32767.5f);
}

float noise_fractal(float x, float y, int octaves, uint32_t seed)
{
    float sum = 0;
    float strength = 0.6f;

    for (int octave = 0; octave < octaves; octave++) {
        sum += strength * noise_smooth(x, y, seed + octave);
        x = 2 * x + 0.37f;
        y = 2 * y + 0.71f;
        strength /= 2;
    }
    return sum;
}
