/* Particles in a list that every step writes anew: by stream output, or by a compute shader. */
#include "bench/gl/buffer.h"
#include "bench/gl/compute.h"
#include "bench/gl/require.h"
#include "bench/gl/wipe.h"
#include "bench/simulation/particles.h"

/* particles_step.comp has the same numbers. */
typedef enum ListBinding {
    BINDING_FROM,
    BINDING_FROM_COMMAND,
    BINDING_TO,
    BINDING_TO_COMMAND,
} ListBinding;

static int longest_list(const Particles *system)
{
    return system->expected.slot_count + system->expected.emitters;
}

static Generation create_list(const Particles *system, const Particle *items)
{
    Generation list = {.vertex_array = vertex_array_create()};

    list.buffer = buffer_create(GL_ARRAY_BUFFER, longest_list(system) * sizeof(Particle), items,
                                GL_DYNAMIC_COPY);
    attribute_enable(&(Attribute){0, 4, 0, sizeof(Particle), offsetof(Particle, position)});
    attribute_enable(&(Attribute){1, 4, 0, sizeof(Particle), offsetof(Particle, velocity)});
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    return list;
}

/* The last generation starts with the CPU's particles. */
static Generation prepare_lists(Particles *system, Stage *stage, ProgramSpec stepping)
{
    const ProgramSpec drawing = {
        .vertex = "simulation/particles_list.vert",
        .geometry = "simulation/particles_sprite.geom",
        .fragment = "simulation/particles_sprite.frag",
    };
    Arena scratch = {0};
    const ParticleList first = spark_pool_list(&scratch, &system->expected);

    system->step_program = particles_program(stage, stepping);
    system->sprite_program = particles_program(stage, drawing);

    for (int i = 0; i <= PARTICLES_PERIOD; i++)
        system->generations[i] = create_list(system, i == PARTICLES_PERIOD ? first.items : NULL);
    system->generations[PARTICLES_PERIOD].count = first.count;
    arena_free(&scratch);
    return system->generations[PARTICLES_PERIOD];
}

static void draw_list(const Particles *system, const Stage *stage, const Generation *list)
{
    (void)system;
    (void)stage;

    glBindVertexArray(list->vertex_array);
    if (list->feedback) {
        glDrawTransformFeedback(GL_POINTS, list->feedback);
    } else if (list->command) {
        glBindBuffer(GL_DRAW_INDIRECT_BUFFER, list->command);
        glDrawArraysIndirect(GL_POINTS, NULL);
    } else {
        glDrawArrays(GL_POINTS, 0, (GLsizei)list->count);
    }
}

static void wipe_list(const Generation *list)
{
    buffer_wipe(list->buffer);
}

static void check_list(const Particles *system, Stage *stage)
{
    const Generation *last = &system->generations[PARTICLES_PERIOD];
    Arena scratch = {0};
    const ParticleList list = spark_pool_list(&scratch, &system->expected);
    const Particle *actual = buffer_read(&scratch, last->buffer, list.count * sizeof(Particle));

    /* Invocations of a compute shader append in no fixed order. */
    if (last->command) {
        expect_near(stage, "the length of the list", command_read(last->command).vertices,
                    list.count, 0);
        actual = particles_in_order_of(&scratch, actual, list);
    }
    expect_particles(stage, actual, list.items, list.count);
    arena_free(&scratch);
}

static Generation prepare_streaming(Particles *system, Stage *stage)
{
    const ProgramSpec stepping = {
        .vertex = "simulation/particles_list.vert",
        .geometry = "simulation/particles_step.geom",
        .feedback = {"next_place", "next_motion"},
    };
    const Generation first = prepare_lists(system, stage, stepping);

    if (system->technique == COUNT_READ_BACK) {
        glGenQueries(1, &system->written_query);
    } else if (require_feature(stage, FEATURE_FEEDBACK_DRAWS)) {
        FOR_EACH (Generation, list, system->generations, COUNT_OF(system->generations)) {
            glGenTransformFeedbacks(1, &list->feedback);
            glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, list->feedback);
            glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, list->buffer);
            glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
        }
    }
    return first;
}

static void step_by_streaming(const Particles *system, const Stage *stage, const Generation *from,
                              Generation *to)
{
    if (to->feedback) {
        glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, to->feedback);
    } else {
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, to->buffer);
        glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, system->written_query);
    }

    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    draw_list(system, stage, from);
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

const ParticleStore particle_streamed_list = {
    .prepare = prepare_streaming,
    .step = step_by_streaming,
    .draw = draw_list,
    .wipe = wipe_list,
    .check = check_list,
};

static Generation prepare_computing(Particles *system, Stage *stage)
{
    const ProgramSpec stepping = {
        .compute = "simulation/particles_step.comp",
        .defines = {{"GROUP_SIZE", compute_group_size()}},
    };

    if (!require_compute(stage, longest_list(system) * sizeof(Particle)))
        return (Generation){0};

    prepare_lists(system, stage, stepping);
    FOR_EACH (Generation, list, system->generations, COUNT_OF(system->generations))
        list->command = command_create((DrawCommand){.vertices = list->count, .instances = 1});
    return system->generations[PARTICLES_PERIOD];
}

static void step_by_computing(const Particles *system, const Stage *stage, const Generation *from,
                              Generation *to)
{
    (void)stage;

    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, BINDING_FROM, from->buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, BINDING_FROM_COMMAND, from->command);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, BINDING_TO, to->buffer);
    command_restart(to->command, offsetof(DrawCommand, vertices), BINDING_TO_COMMAND);
    compute_run(compute_groups(longest_list(system), compute_group_size()), 1);
    compute_order_buffers();
}

const ParticleStore particle_computed_list = {
    .prepare = prepare_computing,
    .step = step_by_computing,
    .draw = draw_list,
    .wipe = wipe_list,
    .check = check_list,
};
