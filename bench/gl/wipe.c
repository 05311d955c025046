#include "bench/gl/wipe.h"

#include "bench/gl/buffer.h"

void buffer_wipe(GLuint buffer)
{
    Arena scratch = {0};
    GLint size_bytes = 0;

    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
    glGetBufferParameteriv(GL_COPY_WRITE_BUFFER, GL_BUFFER_SIZE, &size_bytes);

    const GLuint zeroes = buffer_create(GL_COPY_READ_BUFFER, size_bytes,
                                        arena_alloc(&scratch, size_bytes, 1), GL_STREAM_DRAW);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, size_bytes);

    glDeleteBuffers(1, &zeroes);
    glBindBuffer(GL_COPY_WRITE_BUFFER, 0);
    arena_free(&scratch);
}

void target_wipe(const Target *target)
{
    static const GLfloat zeroes[4] = {0};

    target_bind(target);
    for (int i = 0; i < TARGET_MAX_COLORS; i++)
        glClearBufferfv(GL_COLOR, i, zeroes);
}
