#include "bench/gl/fragments.h"

#include "bench/gl/read.h"

static struct {
    Stage *stage;
    Target target; /* that is being counted in; or zeroes */
    bool is_lent;  /* the spare stencil, to that target */
    uint64_t total;
} counting;

static struct {
    GLuint renderbuffer;
    int width;
    int height;
} spare;

static GLuint bound_to(GLenum binding)
{
    GLint name = 0;

    glGetIntegerv(binding, &name);
    return (GLuint)name;
}

static void leave_target(void)
{
    const Target *target = &counting.target;
    if (!target->framebuffer)
        return;

    const GLuint reading = bound_to(GL_READ_FRAMEBUFFER_BINDING);
    const size_t pixels = (size_t)target->width * target->height;
    Arena scratch = {0};
    uint8_t *stencil = arena_alloc(&scratch, pixels, 1);

    glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
    read_stencil(counting.stage, target->width, target->height, stencil);
    for (size_t i = 0; i < pixels; i++)
        counting.total += stencil[i];

    if (counting.is_lent)
        glFramebufferRenderbuffer(GL_READ_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                  0);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, reading);
    counting.is_lent = false;
    counting.target = (Target){0};
    arena_free(&scratch);
}

/* Every driver has to take stencil together with depth, and none without it. */
void fragments_prepare(const Target *target)
{
    if (spare.renderbuffer && spare.width == target->width && spare.height == target->height)
        return;

    if (!spare.renderbuffer)
        glGenRenderbuffers(1, &spare.renderbuffer);
    spare.width = target->width;
    spare.height = target->height;
    glBindRenderbuffer(GL_RENDERBUFFER, spare.renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, spare.width, spare.height);
}

static void lend_stencil(const Target *target)
{
    fragments_prepare(target);
    counting.is_lent = true;
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                              spare.renderbuffer);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
}

/* A driver may rightly complain of a read in the middle of a frame. */
static void hear_performance_messages(bool wanted)
{
    if (has_feature(FEATURE_DEBUG_OUTPUT) && glIsEnabled(GL_DEBUG_OUTPUT))
        glDebugMessageControl(GL_DONT_CARE, GL_DEBUG_TYPE_PERFORMANCE, GL_DONT_CARE, 0, NULL,
                              wanted);
}

static void enter_target(const Target *target)
{
    GLint depth = GL_NONE;

    hear_performance_messages(false);
    leave_target();
    counting.target = *target;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                          GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &depth);
    if (depth == GL_NONE)
        lend_stencil(target);
    else
        glClearBufferiv(GL_STENCIL, 0, &(GLint){0});
    hear_performance_messages(true);
}

void fragments_begin(Stage *stage, Overflow overflow)
{
    counting.stage = stage;
    counting.total = 0;
    target_listen(enter_target);

    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, overflow == OVERFLOW_WRAPS ? GL_INCR_WRAP : GL_INCR);
}

uint64_t fragments_end(void)
{
    target_listen(NULL);
    glDisable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    leave_target();
    glDeleteRenderbuffers(1, &spare.renderbuffer);
    spare.renderbuffer = 0;
    return counting.total;
}

bool fragments_are_counted(void)
{
    return counting.target.framebuffer != 0;
}
