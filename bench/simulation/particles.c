/* Blythe, appendix A, example 2: particles that are born and die in the geometry shader, in a list
 * that stream output rewrites in every step. Before that, as in NVIDIA's Shader Model 3.0 talks,
 * they had a fixed pool of texels, stepped by a pixel shader and fetched by the vertex shader.
 * Today a compute shader writes the list, and the count of an indirect draw. */
#include "bench/simulation/particles.h"

#include "bench/scene/lighting.h"

#include <string.h>

typedef enum ParticlesPass {
    PASS_STEP,
    PASS_DRAW,
} ParticlesPass;

static const ParticleStore *const stores[] = {
    [COUNT_ON_GPU] = &particle_streamed_list,
    [COUNT_READ_BACK] = &particle_streamed_list,
    [TEXTURE_POOL] = &particle_texture_pool,
    [COMPUTED_LIST] = &particle_computed_list,
};

static const Choice techniques[] = {
    [COUNT_ON_GPU] = {"stream-out", "a list in the geometry shader; its length stays on the GPU"},
    [COUNT_READ_BACK] = {"read-back", "the same list, with its length read back in every step"},
    [TEXTURE_POOL] = {"texture", "a fixed pool in textures, fetched by the vertex shader"},
    [COMPUTED_LIST] = {"compute", "a list from a compute shader, drawn indirectly"},
    {0},
};

static const Param params[] = {
    {PARAM(Particles, particles, PARAM_INT), .initial = 16000, .min = 500, .max = 4000000,
     .help = "about how many are alive"},
    {PARAM(Particles, technique, PARAM_CHOICE), .choices = techniques,
     .help = "where the particles and their count are kept"},
    {0},
};

GLuint particles_program(Stage *stage, ProgramSpec spec)
{
    const Define constants[] = {{"NOZZLES", SPARK_NOZZLES},
                                {"SHORTEST_LIFE", SPARK_SHORTEST_LIFE},
                                {"LONGEST_LIFE", SPARK_LONGEST_LIFE}};

    memmove(spec.defines + COUNT_OF(constants), spec.defines,
            sizeof spec.defines - sizeof constants);
    memcpy(spec.defines, constants, sizeof constants);
    return program_build(stage, &spec);
}

static void step(const Particles *system, const Stage *stage, const Generation *from,
                 Generation *to, int step_number)
{
    glUseProgram(system->step_program);
    glUniform1i(system->step_location, step_number);
    stores[system->technique]->step(system, stage, from, to);
}

static void prepare_sprites(const Particles *system, const Stage *stage)
{
    const GLuint program = system->sprite_program;
    vec4s tints[SPARK_NOZZLES];

    for (int i = 0; i < SPARK_NOZZLES; i++)
        tints[i] = glms_vec4(palette_color(i), 1);

    uniform_mat4(program, "view_projection", system->look.camera.view_projection);
    uniform_vec2(program, "viewport_pixels", v2((float)stage->width, (float)stage->height));
    uniform_float(program, "radius_pixels", system->look.radius_pixels);
    uniform_float(program, "brightness", system->look.brightness);
    uniform_vec4s(program, "tints", tints, SPARK_NOZZLES);
    glBlendFunc(GL_ONE, GL_ONE);
}

static void setup(void *state, Stage *stage)
{
    Particles *system = state;

    system->look = spark_look(stage, system->particles);
    system->expected = spark_pool_create(stage->arena, system->particles);

    const Generation first = stores[system->technique]->prepare(system, stage);
    if (!stage_ok(stage))
        return;

    /* Only stream output gives a list its count, so the stored state is itself a step's result. */
    system->step_location = glGetUniformLocation(system->step_program, "step_number");
    system->first_step = system->expected.step + 2;
    step(system, stage, &first, &system->generations[0], system->first_step - 1);
    prepare_sprites(system, stage);

    for (int i = 0; i <= PARTICLES_PERIOD; i++)
        spark_pool_advance(&system->expected);
    stage->work = (Work){"particles", spark_pool_alive(&system->expected)};
    stage->period = PARTICLES_PERIOD;
    stage->cpu_bound = system->technique == COUNT_READ_BACK;
    stage_add_pass(stage, "step");
    stage_add_pass(stage, "draw");
}

static void frame(void *state, const Stage *stage, int number)
{
    Particles *system = state;
    Generation *next = &system->generations[number + 1];

    stage_begin_pass(stage, PASS_STEP);
    step(system, stage, &system->generations[number], next, system->first_step + number);

    stage_begin_pass(stage, PASS_DRAW);
    screen_begin(stage);
    glEnable(GL_BLEND);
    glUseProgram(system->sprite_program);
    stores[system->technique]->draw(system, stage, next);
    glDisable(GL_BLEND);
}

static void check_particles(void *state, Stage *stage)
{
    const Particles *system = state;
    stores[system->technique]->check(system, stage);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Particles *system = state;
    Arena scratch = {0};
    const ParticleList list = spark_pool_list(&scratch, &system->expected);
    const int streamed = system->technique == COMPUTED_LIST ? 0 : list.count;

    expect_primitives(stage, evidence,
                      system->technique == TEXTURE_POOL
                          ? 1 + system->expected.slot_count
                          : streamed + 2 * spark_pool_alive(&system->expected));
    expect_glow(stage, &system->look, list, &evidence->color);
    arena_free(&scratch);
    check_particles(state, stage);
}

static void wipe(void *state, const Stage *stage)
{
    const Particles *system = state;
    (void)stage;

    for (int i = 1; i <= PARTICLES_PERIOD; i++)
        stores[system->technique]->wipe(&system->generations[i]);
}

const Workload particles_workload = {
    .name = "particles",
    .summary = "Fountains of sparks that are born, bounce and die on the GPU, drawn as sprites",
    .needs = "`stream-out`: GL_ARB_transform_feedback2; `texture`: points as large as a sprite; "
             "`compute`: OpenGL 4.3",
    .proof = "the primitive count; every particle, and the sprites' summed light, against the CPU",
    .revision = 2,
    .params = params,
    .state_bytes = sizeof(Particles),
    .setup = setup,
    .frame = frame,
    .check = check,
    .wipe = wipe,
    .check_timed = check_particles,
};
