#include "harness/preload/window.h"

#include "bench/gl/features.h"
#include "harness/preload/orders.h"
#include "harness/preload/symbols.h"

#include <epoxy/gl.h>
#include <stdlib.h>

/* From EGL 1.0 and GLX 1.3. GLX's header would need X's. */
enum {
    SURFACE_HEIGHT = 0x3056,
    SURFACE_WIDTH = 0x3057,
    DRAWABLE_WIDTH = 0x801D,
    DRAWABLE_HEIGHT = 0x801E,
};

typedef unsigned (*QuerySurface)(void *display, void *surface, int attribute, int *value);
typedef void (*QueryDrawable)(void *display, unsigned long drawable, int attribute, int *value);

Size window_size(const Window *window)
{
    const Function query =
        real_function(window->egl_surface ? "eglQuerySurface" : "glXQueryDrawable");
    Size size = {0};
    GLint viewport[4] = {0};

    if (query && window->egl_surface) {
        ((QuerySurface)query)(window->display, window->egl_surface, SURFACE_WIDTH, &size.width);
        ((QuerySurface)query)(window->display, window->egl_surface, SURFACE_HEIGHT, &size.height);
    } else if (query) {
        ((QueryDrawable)query)(window->display, window->glx_drawable, DRAWABLE_WIDTH, &size.width);
        ((QueryDrawable)query)(window->display, window->glx_drawable, DRAWABLE_HEIGHT,
                               &size.height);
    }
    if (size.width > 0 && size.height > 0)
        return size;

    /* Older GLX drivers do not say of a plain X window. */
    glGetIntegerv(GL_VIEWPORT, viewport);
    return (Size){.width = viewport[0] + viewport[2], .height = viewport[1] + viewport[3]};
}

static GLint integer(GLenum name)
{
    GLint value = 0;

    glGetIntegerv(name, &value);
    return value;
}

static bool has_version(int desktop, int es)
{
    return epoxy_gl_version() >= (api_is_es() ? es : desktop);
}

typedef struct Binding {
    GLenum target;
    GLuint framebuffer;
} Binding;

/* Binds the window, and returns what was there. ES 2 has one binding for reading and drawing. */
static Binding bind_window(GLenum target, GLenum binding)
{
    Binding before = {0};

    if (has_version(30, 30) || epoxy_has_gl_extension("GL_ARB_framebuffer_object"))
        before = (Binding){target, (GLuint)integer(binding)};
    else if (has_version(30, 20) || epoxy_has_gl_extension("GL_EXT_framebuffer_object"))
        before = (Binding){GL_FRAMEBUFFER, (GLuint)integer(GL_FRAMEBUFFER_BINDING)};
    if (before.framebuffer)
        glBindFramebuffer(before.target, 0);
    return before;
}

static void restore(Binding before)
{
    if (before.framebuffer)
        glBindFramebuffer(before.target, before.framebuffer);
}

uint8_t *window_read(Size size)
{
    static const GLenum packing[] = {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS,
                                     GL_PACK_SKIP_PIXELS};
    uint8_t *rgba = calloc((size_t)size.width * size.height + 1, 4);
    if (!rgba)
        return NULL;

    const Binding before = bind_window(GL_READ_FRAMEBUFFER, GL_READ_FRAMEBUFFER_BINDING);
    const GLint buffer = has_version(21, 30) ? integer(GL_PIXEL_PACK_BUFFER_BINDING) : 0;
    const GLint source = has_version(10, 30) ? integer(GL_READ_BUFFER) : GL_BACK;
    const bool moves_source = source != GL_BACK && (api_is_es() || integer(GL_DOUBLEBUFFER));
    const int settings = has_version(10, 30) ? COUNT_OF(packing) : 1;
    GLint values[COUNT_OF(packing)];

    if (buffer)
        glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    if (moves_source)
        glReadBuffer(GL_BACK);
    for (int i = 0; i < settings; i++) {
        values[i] = integer(packing[i]);
        glPixelStorei(packing[i], packing[i] == GL_PACK_ALIGNMENT);
    }

    glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);

    for (int i = 0; i < settings; i++)
        glPixelStorei(packing[i], values[i]);
    if (moves_source)
        glReadBuffer((GLenum)source);
    if (buffer)
        glBindBuffer(GL_PIXEL_PACK_BUFFER, (GLuint)buffer);
    restore(before);
    return rgba;
}

/* Where there are several masks and scissors, these two leave all but the first alone. */
static void set_mask(const GLboolean *mask)
{
    if (has_version(30, 32))
        glColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
    else
        glColorMask(mask[0], mask[1], mask[2], mask[3]);
}

static void set_scissor(bool on)
{
    if (!api_is_es() && epoxy_gl_version() >= 41)
        (on ? glEnablei : glDisablei)(GL_SCISSOR_TEST, 0);
    else
        (on ? glEnable : glDisable)(GL_SCISSOR_TEST);
}

/* The compatibility profile clamps what is read back, unless it is told not to. */
static void get_clear_color(GLfloat *color)
{
    const bool may_clamp = !api_is_es() && (epoxy_gl_version() == 30 ||
                                            epoxy_has_gl_extension("GL_ARB_compatibility"));
    const GLint clamps = may_clamp ? integer(GL_CLAMP_FRAGMENT_COLOR) : GL_FALSE;

    if (clamps)
        glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
    glGetFloatv(GL_COLOR_CLEAR_VALUE, color);
    if (clamps)
        glClampColor(GL_CLAMP_FRAGMENT_COLOR, (GLenum)clamps);
}

void window_wipe(void)
{
    const Binding before = bind_window(GL_DRAW_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER_BINDING);
    const bool scissors = glIsEnabled(GL_SCISSOR_TEST);
    const bool discards = has_version(30, 30) && glIsEnabled(GL_RASTERIZER_DISCARD);
    GLboolean mask[4];
    GLfloat color[4];

    glGetBooleanv(GL_COLOR_WRITEMASK, mask);
    get_clear_color(color);
    set_scissor(false);
    if (discards)
        glDisable(GL_RASTERIZER_DISCARD);

    /* A program may read the window's alpha, and never write it. */
    set_mask((GLboolean[]){GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE});
    glClearColor(wipe_color[0] / 255.0F, wipe_color[1] / 255.0F, wipe_color[2] / 255.0F, 1);
    glClear(GL_COLOR_BUFFER_BIT);

    glClearColor(color[0], color[1], color[2], color[3]);
    set_mask(mask);
    if (discards)
        glEnable(GL_RASTERIZER_DISCARD);
    set_scissor(scissors);
    restore(before);
}
