#include "bench/simulation/water_cpu.h"

/* Compilers make vector code of a loop of fixed length even at -O2. */
enum {
    LANES = 4
};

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

static inline float next_height(Rows now, const float *before, int left, int x, int right)
{
    const float around = now.here[left] + now.here[right] + now.below[x] + now.above[x];
    return 2 * now.here[x] - before[x] + WAVES_STIFFNESS * (around - 4 * now.here[x]);
}

static void step_row(float *restrict next, Rows now, const float *before, int last)
{
    int x = 1;

    next[0] = next_height(now, before, 0, 0, 1);
    for (; x + LANES <= last; x += LANES) {
        for (int lane = 0; lane < LANES; lane++)
            next[x + lane] = next_height(now, before, x + lane - 1, x + lane, x + lane + 1);
    }
    for (; x <= last; x++)
        next[x] = next_height(now, before, x - 1, x, x + (x < last));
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

static inline void store_slope(vec2s *slopes, Rows now, float scale, int left, int x, int right)
{
    slopes[x].x = scale * (now.here[right] - now.here[left]);
    slopes[x].y = scale * (now.below[x] - now.above[x]);
}

static void slope_row(vec2s *restrict slopes, Rows now, float scale, int last)
{
    int x = 1;

    store_slope(slopes, now, scale, 0, 0, 1);
    for (; x + LANES <= last; x += LANES) {
        for (int lane = 0; lane < LANES; lane++)
            store_slope(slopes, now, scale, x + lane - 1, x + lane, x + lane + 1);
    }
    for (; x <= last; x++)
        store_slope(slopes, now, scale, x - 1, x, x + (x < last));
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
