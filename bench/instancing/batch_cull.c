#include "bench/instancing/batch_cull.h"

#include "bench/gl/compute.h"
#include "bench/gl/program.h"

enum {
    PLANES = 6
};

/* batch_cull.comp has the same numbers. */
typedef enum CullBinding {
    BINDING_INSTANCES,
    BINDING_VISIBLE,
    BINDING_COMMAND,
} CullBinding;

GLuint batch_cull_program(Stage *stage, const Camera *camera, int most_instances)
{
    const ProgramSpec spec = {
        .compute = "instancing/batch_cull.comp",
        .defines = {{"GROUP_SIZE", compute_group_size()}},
    };
    vec4s planes[PLANES];

    if (!require_compute(stage, most_instances * sizeof(Instance)))
        return 0;

    const GLuint program = program_build(stage, &spec);
    glms_frustum_planes(camera->view_projection, planes);
    uniform_vec4s(program, "planes", planes, PLANES);
    return program;
}

CulledBatch batch_attach_culled(Batch *batch)
{
    const size_t size_bytes = batch->count * sizeof(Instance);
    CulledBatch culled = {batch};

    glBindVertexArray(batch->uploaded.vertex_array);
    batch->instance_buffer = buffer_create(GL_ARRAY_BUFFER, size_bytes, NULL, GL_STREAM_DRAW);
    culled.visible = buffer_create(GL_ARRAY_BUFFER, size_bytes, NULL, GL_DYNAMIC_COPY);
    attributes_of_instance();
    culled.command = command_create((DrawCommand){.vertices = batch->uploaded.index_count});
    return culled;
}

void batch_cull(const CulledBatch *culled)
{
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, BINDING_INSTANCES, culled->batch->instance_buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, BINDING_VISIBLE, culled->visible);
    command_restart(culled->command, offsetof(DrawCommand, instances), BINDING_COMMAND);
    compute_run(compute_groups(culled->batch->count, compute_group_size()), 1);
}

void batch_draw_culled(const CulledBatch *culled)
{
    glBindVertexArray(culled->batch->uploaded.vertex_array);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, culled->command);
    glDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, NULL);
}

/* The instances whose spheres reach at least `depth` into the frustum. */
static int count_in_view(const Batch *batch, const Camera *camera, float depth)
{
    vec4s planes[PLANES];
    int count = 0;

    glms_frustum_planes(camera->view_projection, planes);
    FOR_EACH (const Instance, instance, batch->instances, batch->count) {
        const mat4s model = placement_matrix(&instance->placement);
        float least = INFINITY;

        for (int i = 0; i < PLANES; i++)
            least = glm_min(least, glms_vec4_dot(planes[i], model.col[3]));
        count += least + glms_vec4_norm(model.col[0]) >= depth;
    }
    return count;
}

uint64_t expect_culled(Stage *stage, const CulledBatch *culled, const Camera *camera)
{
    /* Rounding decides on a sphere that only just touches the frustum. */
    const float doubt = 1e-5f;
    const GLuint least = count_in_view(culled->batch, camera, doubt);
    const GLuint most = count_in_view(culled->batch, camera, -doubt);
    const GLuint drawn = command_read(culled->command).instances;

    if (drawn < least || drawn > most)
        stage_fail(stage, STATUS_WRONG, "culling kept %u instances, not %u to %u", drawn, least,
                   most);
    return (uint64_t)drawn * culled->batch->mesh.triangle_count;
}
