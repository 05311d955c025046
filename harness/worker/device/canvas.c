#include "harness/worker/device/canvas.h"

#include "bench/gl/read.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"

static const GLfloat magenta[] = {1, 0, 1, 1};

static void attach_storage(const Stage *stage, GLenum attachment, GLenum format)
{
    GLuint renderbuffer = 0;

    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, stage->width, stage->height);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static GLuint create_framebuffer(Stage *stage)
{
    GLuint framebuffer = 0;

    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_storage(stage, GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach_storage(stage, GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        stage_fail(stage, STATUS_ERROR, "the driver cannot make a framebuffer of %d x %d",
                   stage->width, stage->height);
    return framebuffer;
}

bool canvas_create(Stage *stage)
{
    if (!REQUIRE_LIMIT(stage, GL_MAX_RENDERBUFFER_SIZE,
                       stage->width > stage->height ? stage->width : stage->height))
        return false;

    /* The copy is made now, since virgl loses a bound texture when storage is allocated. */
    stage->copy_framebuffer = create_framebuffer(stage);
    stage->framebuffer = create_framebuffer(stage);
    if (!stage_ok(stage))
        return false;

    glGenVertexArrays(1, &stage->empty_vertex_array);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glDisable(GL_DITHER);
    screen_begin(stage);
    return stage_ok(stage);
}

void canvas_wipe(const Stage *stage)
{
    GLint bound = 0;

    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &bound);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage->framebuffer);
    glClearBufferfv(GL_COLOR, 0, magenta);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)bound);
}

/* Turns a capability off, and returns whether it was on. */
static bool suspend(GLenum capability)
{
    const bool was_on = glIsEnabled(capability);

    glDisable(capability);
    return was_on;
}

/* Through a copy: a driver may give up compressing a target that the CPU has read. */
static void read_pixels(Stage *stage, GLenum format, void *pixels)
{
    const bool color = format == GL_RGBA;
    const bool scissor = suspend(GL_SCISSOR_TEST);
    const bool discard = suspend(GL_RASTERIZER_DISCARD);
    GLint drawing = 0;
    GLint reading = 0;
    GLint buffer = 0;

    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawing);
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &reading);
    glGetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &buffer);

    /* If the driver lost the blit, an earlier frame's copy would pass for this one's. */
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage->copy_framebuffer);
    glClearBufferfv(GL_COLOR, 0, magenta);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, stage->framebuffer);
    glBlitFramebuffer(0, 0, stage->width, stage->height, 0, 0, stage->width, stage->height,
                      color ? GL_COLOR_BUFFER_BIT : GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, stage->copy_framebuffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    if (color)
        glReadPixels(0, 0, stage->width, stage->height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    else
        read_depth(stage, stage->width, stage->height, pixels);

    glBindBuffer(GL_PIXEL_PACK_BUFFER, (GLuint)buffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)reading);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)drawing);
    if (scissor)
        glEnable(GL_SCISSOR_TEST);
    if (discard)
        glEnable(GL_RASTERIZER_DISCARD);
}

void canvas_read_color(Stage *stage, const Image *image)
{
    read_pixels(stage, GL_RGBA, image->rgba);
}

void canvas_read_depth(Stage *stage, float *depth)
{
    read_pixels(stage, GL_DEPTH_COMPONENT, depth);
}
