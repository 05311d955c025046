#include "bench/user/passes/draw_state.h"

#include "bench/gl/fragments.h"
#include "bench/gl/require.h"

/* A driver may give more samples than were asked for, which would be other work. */
static void attach(Stage *stage, GLenum attachment, GLenum format, int samples)
{
    GLuint renderbuffer = 0;
    GLint given = 0;

    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, stage->width, stage->height);
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &given);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    if (given != samples)
        stage_fail(stage, STATUS_UNSUPPORTED, "the driver gives %d samples a pixel for msaa=%d",
                   given, samples);
}

static GLuint create_multisampled(Stage *stage, int samples)
{
    GLuint framebuffer = 0;

    if (!REQUIRE_LIMIT(stage, GL_MAX_SAMPLES, samples))
        return 0;

    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(stage, GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
    attach(stage, GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        stage_fail(stage, STATUS_UNSUPPORTED, "the driver cannot draw with msaa=%d", samples);
    return framebuffer;
}

/* A tiler shades only the last of several opaque layers, but all that blend. Over black, the
 * maximum of equal layers is the shader's own colour. */
DrawState draw_state_create(Stage *stage, const Settings *settings, bool fullscreen)
{
    glBlendEquation(settings->blend == BLEND_AUTO ? GL_MAX : GL_FUNC_ADD);
    if (settings->blend == BLEND_ALPHA)
        glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    if (settings->blend == BLEND_ADD)
        glBlendFunc(GL_ONE, GL_ONE);
    glCullFace(settings->cull == CULL_FRONT ? GL_FRONT : GL_BACK);

    return (DrawState){
        .fullscreen = fullscreen,
        .blends = settings->blend == BLEND_AUTO ? fullscreen : settings->blend != BLEND_NONE,
        .culls = settings->cull != CULL_NONE,
        .tests_depth = settings->depth_test && !fullscreen,
        .multisampled = settings->msaa > 1 ? create_multisampled(stage, settings->msaa) : 0,
    };
}

void draw_state_switch(const DrawState *state, bool on)
{
    if (state->blends)
        (on ? glEnable : glDisable)(GL_BLEND);
    if (state->culls)
        (on ? glEnable : glDisable)(GL_CULL_FACE);
    if (state->tests_depth)
        (on ? glEnable : glDisable)(GL_DEPTH_TEST);
}

void draw_state_begin(const Stage *stage, const DrawState *state)
{
    static const GLfloat black[] = {0, 0, 0, 1};
    const vec3s color = state->fullscreen ? v3(0, 0, 0) : screen_background;

    if (state->multisampled) {
        screen_bind(stage);
        glBindFramebuffer(GL_FRAMEBUFFER, state->multisampled);
        glClearColor(color.x, color.y, color.z, 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    } else if (state->fullscreen) {
        screen_bind(stage);
        glClearBufferfv(GL_COLOR, 0, black);
    } else {
        screen_begin(stage);
    }
}

/* A frame that is being checked also needs one sample's depth and count of fragments. */
void draw_state_end(const Stage *stage, const DrawState *state)
{
    if (!state->multisampled)
        return;

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage->framebuffer);
    glBlitFramebuffer(
        0, 0, stage->width, stage->height, 0, 0, stage->width, stage->height,
        GL_COLOR_BUFFER_BIT |
            (fragments_are_counted() ? GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT : 0),
        GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, stage->framebuffer);
}
