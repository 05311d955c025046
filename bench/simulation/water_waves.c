#include "bench/simulation/water_waves.h"

#include "base/random.h"
#include "bench/gl/compute.h"
#include "bench/gl/program.h"
#include "bench/gl/require.h"
#include "bench/gl/wipe.h"
#include "bench/scene/noise.h"
#include "bench/simulation/water_cpu.h"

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
    return ldexpf(rintf(fraction * (1 << WAVES_HALF_FLOAT_BITS)), exponent - WAVES_HALF_FLOAT_BITS);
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
    const float travel = cell * sqrtf(WAVES_STIFFNESS);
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

static int group_side(void)
{
    return compute_group_size() >= 16 * 16 ? 16 : 8;
}

static GLuint build_program(Stage *stage, int grid, ProgramSpec spec)
{
    spec.defines[0] = (Define){"DROPS", WAVES_DROPS};
    spec.defines[1] = (Define){"GROUP_SIDE", group_side()};

    const GLuint program = program_build(stage, &spec);

    uniform_int(program, "state", WAVES_STATE_UNIT);
    uniform_int(program, "grid", grid);
    uniform_float(program, "stiffness", WAVES_STIFFNESS);
    uniform_float(program, "slope_scale", waves_slope_scale(grid));
    return program;
}

static void create_states(Waves *waves, Stage *stage)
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
}

/* The CPU's floats are uploaded as they are, so that the driver has nothing to convert. */
static void create_slopes(Waves *waves, Stage *stage)
{
    const TextureSpec spec = {
        .format = waves->solver == SOLVER_CPU ? GL_RG32F : GL_RG16F,
        .width = waves->grid,
        .height = waves->grid,
        .filter = GL_LINEAR,
    };

    waves->slopes = texture_create(stage, &spec);
    waves->slope_target = target_create(stage, &(TargetSpec){.colors = {&waves->slopes}});
    texture_bind(WAVES_SLOPE_UNIT, &waves->slopes);
}

static void prepare_pixels(Waves *waves, Stage *stage)
{
    const ProgramSpec step = {.vertex = "gl/fullscreen.vert",
                              .fragment = "simulation/water_step.frag"};
    const ProgramSpec drop = {.vertex = "simulation/water_drop.vert",
                              .fragment = "simulation/water_drop.frag"};
    const ProgramSpec slope = {.vertex = "gl/fullscreen.vert",
                               .fragment = "simulation/water_slope.frag"};

    create_states(waves, stage);
    waves->step_program = build_program(stage, waves->grid, step);
    waves->drop_program = build_program(stage, waves->grid, drop);
    waves->slope_program = build_program(stage, waves->grid, slope);
    waves->drops_location = glGetUniformLocation(waves->drop_program, "drops");
}

static void prepare_compute(Waves *waves, Stage *stage)
{
    if (!require_compute(stage, 0) || !require_feature(stage, FEATURE_NARROW_IMAGES))
        return;

    create_states(waves, stage);
    waves->step_program =
        build_program(stage, waves->grid, (ProgramSpec){.compute = "simulation/water_step.comp"});
    waves->drops_location = glGetUniformLocation(waves->step_program, "drops");
}

Waves waves_create(Stage *stage, int grid, WaveSolver solver)
{
    Waves waves = {.grid = grid, .solver = solver, .start = starting_state(stage->arena, grid)};

    scatter_drops(&waves);
    create_slopes(&waves, stage);

    if (solver == SOLVER_PIXELS)
        prepare_pixels(&waves, stage);
    else if (solver == SOLVER_COMPUTE)
        prepare_compute(&waves, stage);
    else
        waves_prepare_cpu(&waves, stage->arena);
    return waves;
}

static void step_by_pixels(const Waves *waves, const Stage *stage, int step)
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

/* One dispatch does all three, since a group can share its new heights. */
static void step_by_compute(const Waves *waves, int step)
{
    const GLuint groups = compute_groups(waves->grid, group_side());

    texture_bind(WAVES_STATE_UNIT, &waves->states[step]);
    glBindImageTexture(0, waves->states[step + 1].name, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA16F);
    glBindImageTexture(1, waves->slopes.name, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RG16F);
    glUseProgram(waves->step_program);
    glUniform4fv(waves->drops_location, WAVES_DROPS, (const float *)waves->drops[step]);
    compute_run(groups, groups);

    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
                    GL_TEXTURE_UPDATE_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT);
    texture_bind(WAVES_STATE_UNIT, &waves->states[step + 1]);
}

void waves_step(const Waves *waves, const Stage *stage, int step)
{
    switch (waves->solver) {
    case SOLVER_PIXELS:
        step_by_pixels(waves, stage, step);
        break;
    case SOLVER_COMPUTE:
        step_by_compute(waves, step);
        break;
    case SOLVER_CPU:
        waves_step_on_cpu(waves, step);
        texture_bind(WAVES_SLOPE_UNIT, &waves->slopes);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, waves->grid, waves->grid, GL_RG, GL_FLOAT,
                        waves->cpu_slopes);
        break;
    }
}

void waves_wipe(const Waves *waves)
{
    target_wipe(&waves->slope_target);
    for (int step = 0; step < WAVES_STEPS && waves->solver != SOLVER_CPU; step++)
        target_wipe(&waves->targets[step]);
}
