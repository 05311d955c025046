#include "bench/simulation/water_waves.h"

#include "base/random.h"
#include "bench/check/expect.h"
#include "bench/gl/program.h"
#include "bench/scene/noise.h"

enum {
    HALF_FLOAT_BITS = 11
};

/* c in H' = 2H - H_previous + c (neighbours - 4H): the square of the cells that a wave crosses in
 * a step. Above 0.5 the solution blows up. */
static const float stiffness = 0.45f;

/* Rings from earlier drops: x, z, and how far each has spread. */
static const vec3s rings[] = {
    {{-0.35f, 0.45f, 0.36f}},
    {{0.5f, 0.3f, 0.62f}},
    {{0.1f, -0.45f, 0.45f}},
};

/* Rounds so that the upload has nothing left to round in a way of its own. */
static float to_half_precision(float value)
{
    int exponent = 0;
    const float fraction = frexpf(value, &exponent);
    return ldexpf(rintf(fraction * (1 << HALF_FLOAT_BITS)), exponent - HALF_FLOAT_BITS);
}

/* Four crests, about `offset` 0. */
static float ring_height(float offset)
{
    const float half_width = 0.3f;
    const float fade = 1 - offset * offset / (half_width * half_width);
    return fade > 0 ? 0.55f * fade * fade * cosf(42 * offset) : 0;
}

/* Spreading rings on a choppy swell. Simulating up to such a state would take more steps the finer
 * the grid, and give each grid a different scene. */
static vec2s *starting_state(Arena *arena, int grid)
{
    const float cell = 2 / (float)(grid - 1);
    const float travel = cell * sqrtf(stiffness);
    vec2s *state = arena_alloc(arena, (size_t)grid * grid, sizeof *state);

    for (int row = 0; row < grid; row++) {
        for (int column = 0; column < grid; column++) {
            const vec2s point = v2((float)column * cell - 1, 1 - (float)row * cell);
            float now = 1.2f * noise_smooth(6 * point.x, 6 * point.y, 1);
            float before = now;

            for (const vec3s *ring = rings; ring < rings + COUNT_OF(rings); ring++) {
                const float offset = glms_vec2_distance(point, v2(ring->x, ring->y)) - ring->z;
                now += ring_height(offset);
                before += ring_height(offset + travel);
            }
            state[row * grid + column] = v2(to_half_precision(now), to_half_precision(before));
        }
    }
    return state;
}

/* Each in a column of its own, so that no texel is blended twice in a step. */
static void scatter_drops(Waves *waves)
{
    const float column_width = (float)waves->grid / WAVES_DROPS;
    const float radius = fmaxf(1.5f, 0.018f * (float)waves->grid);
    Random random = {1};

    for (int step = 0; step < WAVES_STEPS; step++) {
        for (int i = 0; i < WAVES_DROPS; i++) {
            const float y = random_between(&random, radius, (float)waves->grid - radius);
            waves->drops[step][i] = v4(((float)i + 0.5f) * column_width, y, radius, 0.3f);
        }
    }
}

/* From the difference in height across two cells to a slope in the world. */
static float slope_scale(int grid)
{
    return WAVES_HEIGHT_SCALE * (float)(grid - 1) / 4;
}

static GLuint build_program(Stage *stage, int grid, const char *vertex, const char *fragment)
{
    const ProgramSpec spec = {
        .vertex = vertex,
        .fragment = fragment,
        .defines = {{"DROPS", WAVES_DROPS}},
    };
    const GLuint program = program_build(stage, &spec);

    uniform_int(program, "state", WAVES_STATE_UNIT);
    uniform_int(program, "grid", grid);
    uniform_float(program, "stiffness", stiffness);
    uniform_float(program, "slope_scale", slope_scale(grid));
    return program;
}

static void create_textures(Waves *waves, Stage *stage)
{
    TextureSpec spec = {
        .format = GL_RGBA16F,
        .width = waves->grid,
        .height = waves->grid,
        .data = waves->start,
        .data_format = GL_RG,
        .data_type = GL_FLOAT,
    };
    waves->states[0] = texture_create(stage, &spec);

    spec.data = NULL;
    for (int step = 0; step < WAVES_STEPS; step++) {
        Texture *result = &waves->states[step + 1];
        *result = texture_create(stage, &spec);
        waves->targets[step] = target_create(stage, &(TargetSpec){.colors = {result}});
    }

    spec.format = GL_RG16F;
    spec.filter = GL_LINEAR;
    waves->slopes = texture_create(stage, &spec);
    waves->slope_target = target_create(stage, &(TargetSpec){.colors = {&waves->slopes}});
    texture_bind(WAVES_SLOPE_UNIT, &waves->slopes);
}

Waves waves_create(Stage *stage, int grid)
{
    Waves waves = {.grid = grid, .start = starting_state(stage->arena, grid)};

    scatter_drops(&waves);
    create_textures(&waves, stage);

    waves.step_program =
        build_program(stage, grid, "gl/fullscreen.vert", "simulation/water_step.frag");
    waves.drop_program =
        build_program(stage, grid, "simulation/water_drop.vert", "simulation/water_drop.frag");
    waves.slope_program =
        build_program(stage, grid, "gl/fullscreen.vert", "simulation/water_slope.frag");
    waves.drops_location = glGetUniformLocation(waves.drop_program, "drops");
    return waves;
}

void waves_step(const Waves *waves, const Stage *stage, int step)
{
    target_bind(&waves->targets[step]);
    texture_bind(WAVES_STATE_UNIT, &waves->states[step]);
    glUseProgram(waves->step_program);
    fullscreen_draw(stage);

    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glUseProgram(waves->drop_program);
    glUniform4fv(waves->drops_location, WAVES_DROPS, (const float *)waves->drops[step]);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, WAVES_DROPS);
    glDisable(GL_BLEND);

    target_bind(&waves->slope_target);
    texture_bind(WAVES_STATE_UNIT, &waves->states[step + 1]);
    glUseProgram(waves->slope_program);
    fullscreen_draw(stage);
}

void waves_read_heights(const Waves *waves, int step, float *heights)
{
    target_bind(&waves->targets[step]);
    glReadPixels(0, 0, waves->grid, waves->grid, GL_RED, GL_FLOAT, heights);
}

typedef struct Neighbours {
    int left;
    int right;
    int below;
    int above;
} Neighbours;

/* Beyond an edge, a point is its own neighbour. */
static Neighbours neighbours_of(int column, int row, int grid)
{
    const int here = row * grid + column;
    return (Neighbours){here - (column > 0), here + (column < grid - 1), here - grid * (row > 0),
                        here + grid * (row < grid - 1)};
}

static float dent_at(const vec4s *drops, int column, int row)
{
    const vec2s center = v2((float)column + 0.5f, (float)row + 0.5f);
    float depth = 0;

    FOR_EACH (const vec4s, drop, drops, WAVES_DROPS) {
        const float fade =
            1 - glms_vec2_distance2(center, v2(drop->x, drop->y)) / (drop->z * drop->z);
        if (fade > 0)
            depth += drop->w * fade * fade;
    }
    return depth;
}

static vec2s *step_on_cpu(Arena *arena, const Waves *waves, const vec2s *state, int step)
{
    const int grid = waves->grid;
    vec2s *next = arena_alloc(arena, (size_t)grid * grid, sizeof *next);

    for (int row = 0; row < grid; row++) {
        for (int column = 0; column < grid; column++) {
            const vec2s here = state[row * grid + column];
            const Neighbours beside = neighbours_of(column, row, grid);
            const float around = state[beside.left].x + state[beside.right].x +
                                 state[beside.below].x + state[beside.above].x;
            const float height = 2 * here.x - here.y + stiffness * (around - 4 * here.x);

            next[row * grid + column] =
                v2(height - dent_at(waves->drops[step], column, row), here.x);
        }
    }
    return next;
}

/* A driver may truncate to half floats, so each store may cost a whole unit in the last place. A
 * step stores twice where it blends, and the second step doubles the error of the first. */
static void check_heights(const Waves *waves, Stage *stage, const float *heights)
{
    const int count = waves->grid * waves->grid;
    const vec2s *expected = waves->start;
    Arena scratch = {0};
    Tally tally = {0};
    float peak = 0;

    for (int step = 0; step < WAVES_STEPS; step++) {
        expected = step_on_cpu(&scratch, waves, expected, step);
        for (int i = 0; i < count; i++)
            peak = glm_max(peak, fabsf(expected[i].x));
    }

    const float last_place = ldexpf(1, ilogbf(peak) + 1 - HALF_FLOAT_BITS);
    for (int i = 0; i < count; i++)
        tally_add(&tally, fabsf(heights[i] - expected[i].x) <= 7 * last_place);

    expect_tally(stage, "simulated heights", tally, 0);
    arena_free(&scratch);
}

static void check_slopes(Stage *stage, const WaveField *field)
{
    const float *heights = field->heights;
    Tally tally = {0};

    for (int row = 0; row < field->grid; row++) {
        for (int column = 0; column < field->grid; column++) {
            const Neighbours beside = neighbours_of(column, row, field->grid);
            const vec2s rise = v2(heights[beside.right] - heights[beside.left],
                                  heights[beside.below] - heights[beside.above]);
            const vec2s expected = glms_vec2_scale(rise, slope_scale(field->grid));
            const vec2s actual = field->slopes[row * field->grid + column];

            tally_add(&tally, glms_vec2_distance(actual, expected) <= 0.003f);
        }
    }
    expect_tally(stage, "slopes", tally, 0);
}

WaveField waves_check(const Waves *waves, Stage *stage)
{
    const WaveField field = {
        .grid = waves->grid,
        .heights = texture_read(stage->arena, &waves->states[WAVES_STEPS], GL_RED),
        .slopes = (const vec2s *)texture_read(stage->arena, &waves->slopes, GL_RG),
    };

    check_heights(waves, stage, field.heights);
    check_slopes(stage, &field);
    return field;
}
