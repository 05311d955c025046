#include "bench/gl/compute.h"

#include "bench/gl/buffer.h"
#include "bench/gl/require.h"

bool require_compute(Stage *stage, size_t storage_bytes)
{
    stage->uses_compute = true;
    return require_feature(stage, FEATURE_COMPUTE) &&
           REQUIRE_LIMIT(stage, GL_MAX_SHADER_STORAGE_BLOCK_SIZE, (long)storage_bytes);
}

int compute_group_size(void)
{
    static int size;
    GLint invocations = 0;
    GLint width = 0;

    if (size == 0 && has_feature(FEATURE_COMPUTE)) {
        glGetIntegerv(GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS, &invocations);
        glGetIntegeri_v(GL_MAX_COMPUTE_WORK_GROUP_SIZE, 0, &width);
    }
    if (size == 0)
        size = invocations >= 256 && width >= 256 ? 256 : 128;
    return size;
}

GLuint compute_groups(int items, int group_size)
{
    return (GLuint)((items + group_size - 1) / group_size);
}

/* ES cannot clear a buffer, and an upload could wait for the GPU. So zeroes follow, to copy from.
 */
GLuint command_create(DrawCommand command)
{
    const DrawCommand padded[2] = {command};
    return buffer_create(GL_DRAW_INDIRECT_BUFFER, sizeof padded, padded, GL_DYNAMIC_COPY);
}

DrawCommand command_read(GLuint command)
{
    Arena scratch = {0};
    const DrawCommand copy = *(const DrawCommand *)buffer_read(&scratch, command, sizeof copy);

    arena_free(&scratch);
    return copy;
}

void command_restart(GLuint command, size_t count_offset_bytes, GLuint binding)
{
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, command);
    if (api_is_es()) {
        glBindBuffer(GL_COPY_READ_BUFFER, command);
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_DRAW_INDIRECT_BUFFER, sizeof(DrawCommand),
                            (GLintptr)count_offset_bytes, sizeof(GLuint));
    } else {
        glClearBufferSubData(GL_DRAW_INDIRECT_BUFFER, GL_R32UI, (GLintptr)count_offset_bytes,
                             sizeof(GLuint), GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
    }
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, command);
}

void compute_run(GLuint groups_x, GLuint groups_y)
{
    glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);
    glDispatchCompute(groups_x, groups_y, 1);
}

void compute_order_buffers(void)
{
    glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                    GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
}
