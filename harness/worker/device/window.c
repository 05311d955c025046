#include "harness/worker/device/window.h"

#include <epoxy/gl.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

enum {
    DISPLAY_PATIENCE_SECONDS = 5
};

static sigjmp_buf giving_up;

static void give_up(int signal_number)
{
    siglongjmp(giving_up, signal_number);
}

/* Xlib has no time limit. After false, GLFW is half started and must not be called again. */
static bool display_answers(void)
{
    if (sigsetjmp(giving_up, true))
        return false;

    signal(SIGALRM, give_up);
    alarm(DISPLAY_PATIENCE_SECONDS);
    glfwInit();
    alarm(0);
    signal(SIGALRM, SIG_DFL);
    return true;
}

static void on_key(Window *window, int key, int scancode, int action, int modifiers)
{
    (void)scancode;
    (void)modifiers;

    if (action == GLFW_PRESS && (key == GLFW_KEY_ESCAPE || key == GLFW_KEY_Q))
        glfwSetWindowShouldClose(window, GLFW_TRUE);
}

static Window *create_window(const Stage *stage, Api api, const char *title)
{
    const bool es = api == API_GLES;
    Window *window = NULL;

    for (const int *version = api_versions(api); *version && !window && glfwInit(); version++) {
        glfwWindowHint(GLFW_CLIENT_API, es ? GLFW_OPENGL_ES_API : GLFW_OPENGL_API);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, *version / 10);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, *version % 10);
        glfwWindowHint(GLFW_OPENGL_PROFILE,
                       es ? GLFW_OPENGL_ANY_PROFILE : GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_VISIBLE, title != NULL);
        window = title ? glfwCreateWindow(stage->width, stage->height, title, NULL, NULL)
                       : glfwCreateWindow(16, 16, "sm4bench", NULL, NULL);
    }
    return window;
}

Window *window_open(Stage *stage, Api api, const char *title)
{
    Window *window = NULL;

    if (!display_answers()) {
        const char *display = getenv("DISPLAY");
        stage_fail(stage, STATUS_ERROR, DISPLAY_HANGS " within %d s (DISPLAY is %s)",
                   DISPLAY_PATIENCE_SECONDS, display ? display : "not set");
        return NULL;
    }

    if (api != API_GLES)
        window = create_window(stage, API_GL, title);
    if (api != API_GL && !window)
        window = create_window(stage, API_GLES, title);

    if (!window) {
        const char *cause = NULL;
        const bool too_old = glfwGetError(&cause) == GLFW_VERSION_UNAVAILABLE;

        stage_fail(stage, too_old ? STATUS_UNSUPPORTED : STATUS_ERROR,
                   "GLFW cannot open a window: %s", cause ? cause : "no reason given");
        return NULL;
    }

    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);
    glfwSetKeyCallback(window, on_key);
    return window;
}

bool window_present(Window *window, const Stage *stage)
{
    static const GLfloat black[] = {0, 0, 0, 1};
    GLint drawing = 0;
    GLint reading = 0;
    int width = 0;
    int height = 0;

    glfwGetFramebufferSize(window, &width, &height);
    const double scale = fmin((double)width / stage->width, (double)height / stage->height);
    const int left = (int)((width - scale * stage->width) / 2);
    const int bottom = (int)((height - scale * stage->height) / 2);

    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawing);
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &reading);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, stage->framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glClearBufferfv(GL_COLOR, 0, black);
    glBlitFramebuffer(0, 0, stage->width, stage->height, left, bottom, width - left,
                      height - bottom, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glfwSwapBuffers(window);

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)drawing);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)reading);
    glfwPollEvents();
    return !glfwWindowShouldClose(window);
}
