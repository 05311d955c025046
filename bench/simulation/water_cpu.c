#include "bench/simulation/water_cpu.h"

#include <string.h>

enum {
    LANES = 4
};

/* At -O2 a compiler does not find the vectors in these loops by itself. */
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));

/* A row of heights, and those beside it. Beyond an edge, a point is its own neighbour. */
typedef struct Rows {
    const float *below;
    const float *here;
    const float *above;
} Rows;

void waves_prepare_cpu(Waves *waves, Arena *arena)
{
    const int count = waves->grid * waves->grid;

    waves->cpu_slopes = arena_alloc(arena, count, sizeof(vec2s));
    for (int i = 0; i < COUNT_OF(waves->cpu_heights); i++)
        waves->cpu_heights[i] = arena_alloc(arena, count, sizeof(float));

    for (int i = 0; i < count; i++) {
        waves->cpu_heights[0][i] = waves->start[i].y;
        waves->cpu_heights[1][i] = waves->start[i].x;
    }
}

float *waves_cpu_heights(const Waves *waves, int step)
{
    return waves->cpu_heights[step + 2];
}

static Rows rows_about(const float *heights, int row, int grid)
{
    const float *here = heights + (size_t)row * grid;
    return (Rows){row > 0 ? here - grid : here, here, row < grid - 1 ? here + grid : here};
}

static inline Lanes load(const float *values)
{
    Lanes lanes;

    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

static float next_height(Rows now, const float *before, int x, int last)
{
    const float around =
        now.here[x - (x > 0)] + now.here[x + (x < last)] + now.below[x] + now.above[x];
    return 2 * now.here[x] - before[x] + WAVES_STIFFNESS * (around - 4 * now.here[x]);
}

static void step_row(float *next, Rows now, const float *before, int last)
{
    int x = 1;

    next[0] = next_height(now, before, 0, last);
    for (; x + LANES <= last; x += LANES) {
        const Lanes here = load(now.here + x);
        const Lanes around = load(now.here + x - 1) + load(now.here + x + 1) + load(now.below + x) +
                             load(now.above + x);
        const Lanes heights = 2 * here - load(before + x) + WAVES_STIFFNESS * (around - 4 * here);

        memcpy(next + x, &heights, sizeof heights);
    }
    for (; x <= last; x++)
        next[x] = next_height(now, before, x, last);
}

static void add_drop(float *heights, int grid, vec4s drop)
{
    for (int row = (int)(drop.y - drop.z); row < grid && (float)row < drop.y + drop.z; row++) {
        for (int x = (int)(drop.x - drop.z); x < grid && (float)x < drop.x + drop.z; x++) {
            const vec2s offset = v2((float)x + 0.5f - drop.x, (float)row + 0.5f - drop.y);
            const float fade = glm_max(1 - glms_vec2_norm2(offset) / (drop.z * drop.z), 0);

            heights[row * grid + x] -= drop.w * fade * fade;
        }
    }
}

static vec2s slope_at(Rows now, float scale, int x, int last)
{
    return v2(scale * (now.here[x + (x < last)] - now.here[x - (x > 0)]),
              scale * (now.below[x] - now.above[x]));
}

static void slope_row(vec2s *slopes, Rows now, float scale, int last)
{
    int x = 1;

    slopes[0] = slope_at(now, scale, 0, last);
    for (; x + LANES <= last; x += LANES) {
        const Lanes across = scale * (load(now.here + x + 1) - load(now.here + x - 1));
        const Lanes along = scale * (load(now.below + x) - load(now.above + x));
        const Lanes first = {across[0], along[0], across[1], along[1]};
        const Lanes second = {across[2], along[2], across[3], along[3]};

        memcpy(slopes + x, &first, sizeof first);
        memcpy(slopes + x + LANES / 2, &second, sizeof second);
    }
    for (; x <= last; x++)
        slopes[x] = slope_at(now, scale, x, last);
}

void waves_step_on_cpu(const Waves *waves, int step)
{
    const int grid = waves->grid;
    const float *before = waves_cpu_heights(waves, step - 2);
    const float *now = waves_cpu_heights(waves, step - 1);
    float *next = waves_cpu_heights(waves, step);

    for (int row = 0; row < grid; row++)
        step_row(next + (size_t)row * grid, rows_about(now, row, grid), before + (size_t)row * grid,
                 grid - 1);

    for (int i = 0; i < WAVES_DROPS; i++)
        add_drop(next, grid, waves->drops[step][i]);

    for (int row = 0; row < grid; row++)
        slope_row(waves->cpu_slopes + (size_t)row * grid, rows_about(next, row, grid),
                  waves_slope_scale(grid), grid - 1);
}
