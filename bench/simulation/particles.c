/* Blythe, appendix A, example 2: particles that are born and die in the geometry shader, in a list
 * that stream output rewrites in every step. Before that, as in NVIDIA's Shader Model 3.0 talks,
 * they had a fixed pool of texels, stepped by a pixel shader and fetched by the vertex shader. */
#include "bench/gl/buffer.h"
#include "bench/gl/program.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "bench/scene/lighting.h"
#include "bench/simulation/sparks.h"

#include <string.h>

typedef enum ParticlesTechnique {
    COUNT_ON_GPU,
    COUNT_READ_BACK,
    TEXTURE_POOL,
} ParticlesTechnique;

enum {
    PERIOD = 2,
    POOL_WIDTH = 256,
    UNIT_PLACES = 0,
    UNIT_MOTIONS = 1
};

/* The particles after one step: a list, or a pool. */
typedef struct Generation {
    GLuint buffer;
    GLuint vertex_array;
    GLuint feedback; /* knows the count; 0 where that is kept below */
    GLuint count;

    Texture places;
    Texture motions;
    Target target;
} Generation;

typedef struct Particles {
    int particles;
    ParticlesTechnique technique;

    SparkPool expected; /* after the period's last frame */
    SparkLook look;
    int first_step;
    Generation generations[PERIOD + 1]; /* frame n steps from n to n + 1, so 0 is never lost */
    GLuint step_program;
    GLint step_location;
    GLuint sprite_program;
    GLuint written_query;
} Particles;

static const Choice techniques[] = {
    [COUNT_ON_GPU] = {"stream-out", "a list in the geometry shader; its length stays on the GPU"},
    [COUNT_READ_BACK] = {"read-back", "the same list, with its length read back in every step"},
    [TEXTURE_POOL] = {"texture", "a fixed pool in textures, fetched by the vertex shader"},
    {0},
};

static const Param params[] = {
    {PARAM(Particles, particles, PARAM_INT), .initial = 16000, .min = 500, .max = 2000000,
     .help = "about how many are alive"},
    {PARAM(Particles, technique, PARAM_CHOICE), .choices = techniques,
     .help = "where the particles and their count are kept"},
    {0},
};

static GLuint build_program(Stage *stage, ProgramSpec spec)
{
    const Define defines[] = {{"NOZZLES", SPARK_NOZZLES},
                              {"SHORTEST_LIFE", SPARK_SHORTEST_LIFE},
                              {"LONGEST_LIFE", SPARK_LONGEST_LIFE},
                              {"POOL_WIDTH", POOL_WIDTH}};

    memcpy(spec.defines, defines, sizeof defines);
    return program_build(stage, &spec);
}

static Generation create_list(const Particles *system)
{
    const size_t room = system->expected.slot_count + system->expected.emitters;
    Generation list = {.vertex_array = vertex_array_create()};

    list.buffer = buffer_create(GL_ARRAY_BUFFER, room * sizeof(Particle), NULL, GL_DYNAMIC_COPY);
    attribute_enable(&(Attribute){0, 4, 0, sizeof(Particle), offsetof(Particle, position)});
    attribute_enable(&(Attribute){1, 4, 0, sizeof(Particle), offsetof(Particle, velocity)});
    return list;
}

static void draw_list(const Generation *list)
{
    glBindVertexArray(list->vertex_array);
    if (list->feedback)
        glDrawTransformFeedback(GL_POINTS, list->feedback);
    else
        glDrawArrays(GL_POINTS, 0, (GLsizei)list->count);
}

static void step_list(const Particles *system, const Generation *from, Generation *to)
{
    if (to->feedback) {
        glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, to->feedback);
    } else {
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, to->buffer);
        glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, system->written_query);
    }

    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    draw_list(from);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);

    /* A buffer that is still bound for stream output gives undefined values when it is read. */
    if (to->feedback) {
        glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
        return;
    }
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);

    /* The sprites cannot be drawn without the count, so the CPU has to wait for the step. */
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(system->written_query, GL_QUERY_RESULT, &to->count);
}

static void step_pool(const Stage *stage, const Generation *from, const Generation *to)
{
    texture_bind(UNIT_PLACES, &from->places);
    texture_bind(UNIT_MOTIONS, &from->motions);
    target_bind(&to->target);
    fullscreen_draw(stage);
    texture_order_before_vertex_fetch();
}

static void step(const Particles *system, const Stage *stage, const Generation *from,
                 Generation *to, int step_number)
{
    glUseProgram(system->step_program);
    glUniform1i(system->step_location, step_number);
    if (system->technique == TEXTURE_POOL)
        step_pool(stage, from, to);
    else
        step_list(system, from, to);
}

/* Each of the two preparations returns a generation that holds the CPU's particles. */
static Generation prepare_lists(Particles *system, Stage *stage, Arena *scratch)
{
    const ProgramSpec stepping = {
        .vertex = "simulation/particles_list.vert",
        .geometry = "simulation/particles_step.geom",
        .feedback = {"next_place", "next_motion"},
    };
    const ProgramSpec drawing = {
        .vertex = "simulation/particles_list.vert",
        .geometry = "simulation/particles_sprite.geom",
        .fragment = "simulation/particles_sprite.frag",
    };

    system->step_program = build_program(stage, stepping);
    system->sprite_program = build_program(stage, drawing);
    glGenQueries(1, &system->written_query);

    for (Generation *list = system->generations; list <= system->generations + PERIOD; list++) {
        *list = create_list(system);
        if (system->technique == COUNT_ON_GPU) {
            glGenTransformFeedbacks(1, &list->feedback);
            glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, list->feedback);
            glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, list->buffer);
            glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
        }
    }

    const ParticleList first = spark_pool_list(scratch, &system->expected);
    const Generation *last = &system->generations[PERIOD];
    glBindBuffer(GL_ARRAY_BUFFER, last->buffer);
    glBufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)(first.count * sizeof(Particle)), first.items);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    return (Generation){.vertex_array = last->vertex_array, .count = first.count};
}

static Generation create_pool(Stage *stage, const SparkPool *pool)
{
    const int rows = (pool->slot_count + POOL_WIDTH - 1) / POOL_WIDTH;
    Arena scratch = {0};
    vec4s *places = arena_alloc(&scratch, rows, POOL_WIDTH * sizeof *places);
    vec4s *motions = arena_alloc(&scratch, rows, POOL_WIDTH * sizeof *motions);
    TextureSpec spec = {
        .format = GL_RGBA32F, .width = POOL_WIDTH, .height = rows, .data_type = GL_FLOAT};
    Generation created = {0};

    for (int i = 0; i < pool->slot_count; i++) {
        places[i] = glms_vec4(pool->slots[i].position, pool->slots[i].life);
        motions[i] = glms_vec4(pool->slots[i].velocity, pool->slots[i].emitter);
    }

    spec.data = places;
    created.places = texture_create(stage, &spec);
    spec.data = motions;
    created.motions = texture_create(stage, &spec);
    created.target =
        target_create(stage, &(TargetSpec){.colors = {&created.places, &created.motions}});
    arena_free(&scratch);
    return created;
}

static Generation prepare_pools(Particles *system, Stage *stage)
{
    const ProgramSpec stepping = {
        .vertex = "gl/fullscreen.vert",
        .fragment = "simulation/particles_step.frag",
    };
    const ProgramSpec drawing = {
        .vertex = "simulation/particles_sprite.vert",
        .fragment = "simulation/particles_sprite.frag",
    };
    vec4s nozzle_places[SPARK_NOZZLES];
    vec4s nozzle_motions[SPARK_NOZZLES];

    for (int i = 0; i < SPARK_NOZZLES; i++) {
        nozzle_places[i] = glms_vec4(spark_emitter(i).position, 0);
        nozzle_motions[i] = glms_vec4(spark_emitter(i).velocity, 0);
    }

    system->step_program = build_program(stage, stepping);
    uniform_int(system->step_program, "places", UNIT_PLACES);
    uniform_int(system->step_program, "motions", UNIT_MOTIONS);
    uniform_vec4s(system->step_program, "nozzle_places", nozzle_places, SPARK_NOZZLES);
    uniform_vec4s(system->step_program, "nozzle_motions", nozzle_motions, SPARK_NOZZLES);
    system->sprite_program = build_program(stage, drawing);
    uniform_int(system->sprite_program, "places", UNIT_PLACES);
    glEnable(GL_PROGRAM_POINT_SIZE);

    for (int i = 0; i <= PERIOD; i++)
        system->generations[i] = create_pool(stage, &system->expected);
    return system->generations[PERIOD];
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

static bool require_technique(const Particles *system, Stage *stage)
{
    const float point_pixels = 2 * system->look.radius_pixels;
    GLfloat point_range[2];

    if (system->technique == COUNT_ON_GPU)
        return require_extension(stage, "GL_ARB_transform_feedback2", 40);

    glGetFloatv(GL_POINT_SIZE_RANGE, point_range);
    if (system->technique == TEXTURE_POOL && point_range[1] < point_pixels)
        stage_fail(stage, STATUS_UNSUPPORTED, "needs GL_POINT_SIZE_RANGE of %g; the driver has %g",
                   point_pixels, point_range[1]);
    return stage_ok(stage);
}

static void setup(void *state, Stage *stage)
{
    Particles *system = state;
    Arena scratch = {0};

    system->look = spark_look(stage, system->particles);
    if (!require_technique(system, stage))
        return;

    system->expected = spark_pool_create(stage->arena, system->particles);
    const Generation first = system->technique == TEXTURE_POOL
                                 ? prepare_pools(system, stage)
                                 : prepare_lists(system, stage, &scratch);
    arena_free(&scratch);
    if (!stage_ok(stage))
        return;

    /* Only stream output gives a list its count, so the stored state is itself a step's result. */
    system->step_location = glGetUniformLocation(system->step_program, "step_number");
    system->first_step = system->expected.step + 2;
    step(system, stage, &first, &system->generations[0], system->first_step - 1);
    prepare_sprites(system, stage);

    for (int i = 0; i <= PERIOD; i++)
        spark_pool_advance(&system->expected);
    stage->work = (Work){"particles", spark_pool_alive(&system->expected)};
    stage->period = PERIOD;
    stage->cpu_bound = system->technique == COUNT_READ_BACK;
}

static void frame(void *state, const Stage *stage, int number)
{
    Particles *system = state;
    Generation *next = &system->generations[number + 1];

    step(system, stage, &system->generations[number], next, system->first_step + number);

    screen_begin(stage);
    glEnable(GL_BLEND);
    glUseProgram(system->sprite_program);
    if (system->technique == TEXTURE_POOL) {
        texture_bind(UNIT_PLACES, &next->places);
        glBindVertexArray(stage->empty_vertex_array);
        glDrawArrays(GL_POINTS, 0, system->expected.slot_count);
    } else {
        draw_list(next);
    }
    glDisable(GL_BLEND);
}

static void check_pool(Stage *stage, const Generation *pool, const SparkPool *expected)
{
    const vec4s *places = (const vec4s *)texture_read(stage->arena, &pool->places, GL_RGBA);
    const vec4s *motions = (const vec4s *)texture_read(stage->arena, &pool->motions, GL_RGBA);
    Particle *actual = arena_alloc(stage->arena, expected->slot_count, sizeof *actual);

    for (int i = 0; i < expected->slot_count; i++)
        actual[i] =
            (Particle){glms_vec3(places[i]), places[i].w, glms_vec3(motions[i]), motions[i].w};
    expect_particles(stage, actual, expected->slots, expected->slot_count);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Particles *system = state;
    const Generation *last = &system->generations[PERIOD];
    const ParticleList list = spark_pool_list(stage->arena, &system->expected);

    if (system->technique == TEXTURE_POOL) {
        expect_primitives(stage, evidence, 1 + system->expected.slot_count);
        check_pool(stage, last, &system->expected);
    } else {
        expect_primitives(stage, evidence, list.count + 2 * spark_pool_alive(&system->expected));
        expect_particles(stage,
                         buffer_read(stage->arena, last->buffer, list.count * sizeof(Particle)),
                         list.items, list.count);
        glBindBuffer(GL_COPY_READ_BUFFER, 0);
    }
    expect_glow(stage, &system->look, list, &evidence->color);
}

const Workload particles_workload = {
    .name = "particles",
    .summary = "Fountains of sparks that are born, bounce and die on the GPU, drawn as sprites",
    .needs = "`stream-out`: GL_ARB_transform_feedback2; `texture`: points as large as a sprite",
    .proof = "the primitive count; every particle, and the sprites' summed light, against the CPU",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Particles),
    .setup = setup,
    .frame = frame,
    .check = check,
};
