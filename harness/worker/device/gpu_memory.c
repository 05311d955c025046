#include "harness/worker/device/gpu_memory.h"

#include "base/memory.h"
#include "bench/gl/texture.h"

#include <epoxy/gl.h>

/* GL cannot list objects, but drivers count their names up from 1. */
enum {
    LONGEST_GAP = 256
};

static GLuint bound_to(GLenum binding)
{
    GLint name = 0;

    glGetIntegerv(binding, &name);
    return (GLuint)name;
}

static size_t buffer_bytes(GLuint name)
{
    const GLuint bound = bound_to(GL_COPY_READ_BUFFER);
    GLint64 size = 0;

    glBindBuffer(GL_COPY_READ_BUFFER, name);
    glGetBufferParameteri64v(GL_COPY_READ_BUFFER, GL_BUFFER_SIZE, &size);
    glBindBuffer(GL_COPY_READ_BUFFER, bound);
    return (size_t)size;
}

static size_t renderbuffer_figure(GLenum figure)
{
    GLint value = 0;

    glGetRenderbufferParameteriv(GL_RENDERBUFFER, figure, &value);
    return (size_t)value;
}

static size_t renderbuffer_bytes(GLuint name)
{
    const GLuint bound = bound_to(GL_RENDERBUFFER_BINDING);
    size_t bits = 0;

    glBindRenderbuffer(GL_RENDERBUFFER, name);
    for (GLenum channel = GL_RENDERBUFFER_RED_SIZE; channel <= GL_RENDERBUFFER_STENCIL_SIZE;
         channel++)
        bits += renderbuffer_figure(channel);

    const size_t samples = renderbuffer_figure(GL_RENDERBUFFER_SAMPLES);
    const size_t pixels =
        renderbuffer_figure(GL_RENDERBUFFER_WIDTH) * renderbuffer_figure(GL_RENDERBUFFER_HEIGHT);
    glBindRenderbuffer(GL_RENDERBUFFER, bound);
    return pixels * (samples ? samples : 1) * bits / 8;
}

static size_t level_figure(GLenum target, int level, GLenum figure)
{
    GLint value = 0;

    glGetTexLevelParameteriv(target, level, figure, &value);
    return (size_t)value;
}

static size_t level_bytes(GLenum target, int level)
{
    static const GLenum channels[] = {GL_TEXTURE_RED_SIZE,   GL_TEXTURE_GREEN_SIZE,
                                      GL_TEXTURE_BLUE_SIZE,  GL_TEXTURE_ALPHA_SIZE,
                                      GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_STENCIL_SIZE,
                                      GL_TEXTURE_SHARED_SIZE};
    size_t bits = 0;

    for (int i = 0; i < COUNT_OF(channels); i++)
        bits += level_figure(target, level, channels[i]);

    /* ES cannot be asked for the size of the blocks. */
    if (level_figure(target, level, GL_TEXTURE_COMPRESSED)) {
        const size_t format = level_figure(target, level, GL_TEXTURE_INTERNAL_FORMAT);
        bits =
            format == GL_COMPRESSED_RGB_S3TC_DXT1_EXT || format == GL_COMPRESSED_RED_RGTC1 ? 4 : 8;
    }
    return level_figure(target, level, GL_TEXTURE_WIDTH) *
           level_figure(target, level, GL_TEXTURE_HEIGHT) *
           level_figure(target, level, GL_TEXTURE_DEPTH) * bits / 8;
}

static GLenum binding_of(GLenum target)
{
    switch (target) {
    case GL_TEXTURE_2D_ARRAY:
        return GL_TEXTURE_BINDING_2D_ARRAY;
    case GL_TEXTURE_3D:
        return GL_TEXTURE_BINDING_3D;
    case GL_TEXTURE_CUBE_MAP:
        return GL_TEXTURE_BINDING_CUBE_MAP;
    default:
        return GL_TEXTURE_BINDING_2D;
    }
}

/* One without a target is a view of a buffer. */
static size_t texture_bytes(GLuint name)
{
    const GLenum target = texture_named(name).target;
    const bool cube = target == GL_TEXTURE_CUBE_MAP;
    const GLenum image = cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X : target;
    size_t bytes = 0;

    if (!target)
        return 0;

    const GLuint bound = bound_to(binding_of(target));
    glBindTexture(target, name);

    size_t sides =
        level_figure(image, 0, GL_TEXTURE_WIDTH) | level_figure(image, 0, GL_TEXTURE_HEIGHT);
    if (target == GL_TEXTURE_3D)
        sides |= level_figure(image, 0, GL_TEXTURE_DEPTH);
    for (int level = 0; sides >> level; level++)
        bytes += (cube ? 6 : 1) * level_bytes(image, level);

    glBindTexture(target, bound);
    return bytes;
}

static size_t sum_over(GLboolean (*exists)(GLuint), size_t (*bytes_of)(GLuint))
{
    size_t bytes = 0;

    for (GLuint name = 1, last = 0; name <= last + LONGEST_GAP; name++) {
        if (exists(name)) {
            bytes += bytes_of(name);
            last = name;
        }
    }
    return bytes;
}

size_t gpu_allocated_bytes(void)
{
    return sum_over(glIsBuffer, buffer_bytes) + sum_over(glIsRenderbuffer, renderbuffer_bytes) +
           sum_over(glIsTexture, texture_bytes);
}

size_t gpu_free_bytes(void)
{
    GLint kilobytes[4] = {0};

    if (epoxy_has_gl_extension("GL_NVX_gpu_memory_info"))
        glGetIntegerv(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX, kilobytes);
    else if (epoxy_has_gl_extension("GL_ATI_meminfo"))
        glGetIntegerv(GL_TEXTURE_FREE_MEMORY_ATI, kilobytes);
    return kilobytes[0] > 0 ? (size_t)kilobytes[0] * 1024 : 0;
}
