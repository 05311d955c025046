#include "bench/instancing/batch.h"

#include "bench/gl/program.h"
#include "bench/instancing/parts.h"
#include "bench/scene/lighting.h"

enum {
    INSTANCE_VECTORS = sizeof(Instance) / sizeof(vec4s)
};

BatchProgram batch_prepare(Stage *stage, const Camera *camera, InstanceSource source)
{
    const ProgramSpec spec = {
        .vertex = "instancing/batch.vert",
        .fragment = "instancing/batch.frag",
        .defines = {{"FROM_UNIFORMS", source == FROM_UNIFORMS},
                    {"FROM_ATTRIBUTES", source == FROM_ATTRIBUTES},
                    {"FROM_CONSTANTS", source == FROM_CONSTANTS},
                    {"FROM_VERTICES", source == FROM_VERTICES},
                    {"BLOCK_INSTANCES", BLOCK_INSTANCES}},
    };
    const GLuint program = program_build(stage, &spec);

    if (!program)
        return (BatchProgram){0};

    uniform_mat4(program, "view_projection", camera->view_projection);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    return (BatchProgram){program, glGetUniformLocation(program, "instance")};
}

void attributes_of_instance(void)
{
    for (int i = 0; i < INSTANCE_VECTORS; i++)
        attribute_enable(&(Attribute){INSTANCE_LOCATION + i, 4, .stride_bytes = sizeof(Instance),
                                      .offset_bytes = i * sizeof(vec4s), .per_instance = true});
}

void batch_attach_instances(Batch *batch)
{
    glBindVertexArray(batch->uploaded.vertex_array);
    batch->instance_buffer = buffer_create(GL_ARRAY_BUFFER, batch->count * sizeof(Instance),
                                           batch->instances, GL_STATIC_DRAW);
    attributes_of_instance();
}

uint64_t batch_triangles(const Batch *batch)
{
    return (uint64_t)batch->count * batch->mesh.triangle_count;
}

void batch_draw_each(const Batch *batch, GLint instance_location)
{
    glBindVertexArray(batch->uploaded.vertex_array);

    for (int i = 0; i < batch->count; i++) {
        glUniformMatrix4fv(instance_location, 1, GL_FALSE, (const float *)&batch->instances[i]);
        glDrawElements(GL_TRIANGLES, batch->uploaded.index_count, GL_UNSIGNED_INT, NULL);
    }
}

static bool probe_within(float center_pixels, float reach_pixels, int stride)
{
    const float steps = (center_pixels - 0.5f) / (float)stride;
    return fabsf(steps - rintf(steps)) * (float)stride <= reach_pixels;
}

/* Most small instances lie between the probes, and the reference need not draw those. */
static bool may_cover_probe(const Reference *reference, mat4s model)
{
    const float radius = glms_vec4_norm(model.col[0]);
    const vec4s center = reference_project(reference, glms_vec3(model.col[3]));
    if (center.w <= 2 * radius)
        return center.w > -radius;

    /* Perspective stretches a sphere the more, the further it lies from the view's axis. */
    const float focal_pixels = reference->camera.projection.m11 * (float)reference->height / 2;
    const float off_axis_pixels = fabsf(center.x - (float)reference->width / 2) +
                                  fabsf(center.y - (float)reference->height / 2);
    const float reach_pixels = (focal_pixels + off_axis_pixels) * radius / (center.w - radius);

    return probe_within(center.x, reach_pixels, reference->stride) &&
           probe_within(center.y, reach_pixels, reference->stride);
}

static vec3s shade(const Probe *probe, const void *context)
{
    const Batch *batches = context;
    const Instance *instance = &batches[probe_part(probe)].instances[probe_instance(probe)];

    return sunlit(glms_vec3(instance->tint), probe->surface.normal);
}

void batches_check(Stage *stage, const Batch *batches, int count, const Camera *camera,
                   const Evidence *evidence)
{
    Reference reference = reference_create(stage->arena, camera, stage->width, stage->height);

    for (int part = 0; part < count; part++) {
        const Batch *batch = &batches[part];

        for (int i = 0; i < batch->count; i++) {
            const mat4s model = placement_matrix(&batch->instances[i].placement);

            reference.object = part_tag(part, i);
            if (may_cover_probe(&reference, model))
                reference_mesh(&reference, &batch->mesh, model);
        }
    }

    expect_parts(stage, &reference, evidence, shade, batches);
}
