/* A small application that knows nothing of sm4bench: a wheel that turns with the clock.
 *
 *     pinwheel [HABIT | HABIT=NUMBER]...
 *
 * It draws to an EGL pbuffer, unless `glfw` is among its habits. */
#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <GLFW/glfw3.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static char **habits;
static GLFWwindow *window;
static EGLContext contexts[2];

static long number(const char *name, long otherwise)
{
    const size_t length = strlen(name);

    for (char **habit = habits; *habit; habit++) {
        if (strncmp(*habit, name, length) == 0 && strchr("=", (*habit)[length]))
            return (*habit)[length] ? strtol(*habit + length + 1, NULL, 10) : 1;
    }
    return otherwise;
}

static bool has(const char *name)
{
    return number(name, 0) != 0;
}

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "pinwheel: %s\n", what);
        exit(7);
    }
}

static double seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void open_window(int size)
{
    require(glfwInit(), "GLFW cannot start");
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    window = glfwCreateWindow(size, size, "pinwheel", NULL, NULL);
    require(window, "no window");
    glfwMakeContextCurrent(window);
}

static void open_pbuffer(int size)
{
    const bool es = has("es");
    const EGLint wanted[] = {EGL_SURFACE_TYPE,
                             EGL_PBUFFER_BIT,
                             EGL_RED_SIZE,
                             8,
                             EGL_RENDERABLE_TYPE,
                             es ? EGL_OPENGL_ES2_BIT : EGL_OPENGL_BIT,
                             EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, es ? 0 : 3,
                              EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config = NULL;
    EGLint count = 0;

    require(eglInitialize(display, NULL, NULL), "EGL cannot start");
    eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
    eglChooseConfig(display, wanted, &config, 1, &count);

    EGLSurface surface = eglCreatePbufferSurface(
        display, config, (EGLint[]){EGL_WIDTH, size, EGL_HEIGHT, size, EGL_NONE});
    for (int i = 0; i < (has("contexts") ? 2 : 1); i++)
        contexts[i] = eglCreateContext(display, config, contexts[0], version);
    require(eglMakeCurrent(display, surface, surface, contexts[0]), "no context");
}

static void visit_second_context(void)
{
    EGLDisplay display = eglGetCurrentDisplay();
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);

    for (int i = 1; i >= 0; i--)
        eglMakeCurrent(display, surface, surface, contexts[i]);
}

static void add_shader(GLuint program, GLenum kind, const char *text)
{
    const char *parts[] = {
        has("es") ? "#version 300 es\nprecision highp float;\n" : "#version 330\n", text};
    const GLuint shader = glCreateShader(kind);

    glShaderSource(shader, 2, parts, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static GLuint build_program(void)
{
    const GLuint program = glCreateProgram();
    GLuint array = 0;

    add_shader(
        program, GL_VERTEX_SHADER,
        "out vec2 at; void main() {"
        "at = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4. - 1.; gl_Position = vec4(at, 0, 1); }");
    add_shader(
        program, GL_FRAGMENT_SHADER,
        "in vec2 at; out vec4 color; uniform float turn; uniform sampler2D tint; void main() {"
        "float blade = sin(6. * atan(at.y, at.x) + 9. * length(at) + turn);"
        "color = vec4(texture(tint, at).rgb * (.6 + .4 * blade), 1); }");
    glLinkProgram(program);
    glUseProgram(program);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    return program;
}

static GLuint make_tint(void)
{
    GLuint texture = 0;

    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 (GLubyte[]){(GLubyte)number("red", 60), 170, 255, 255});
    return texture;
}

/* Leaves state at the swap that would spoil a careless wipe or read, and looks for it afterwards.
 */
static void set_traps(bool on)
{
    static GLuint framebuffer;
    static GLuint buffer;

    if (!framebuffer) {
        glGenFramebuffers(1, &framebuffer);
        glGenBuffers(1, &buffer);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, on ? framebuffer : 0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, on ? buffer : 0);
    glBindBuffer(GL_QUERY_BUFFER, on ? buffer : 0);
    glPixelStorei(GL_PACK_SKIP_ROWS, on ? 5 : 0);
    glColorMask(!on, GL_TRUE, GL_TRUE, GL_TRUE);
    glClearColor(0.25F, 0, 0, 0);
    (on ? glEnable : glDisable)(GL_SCISSOR_TEST);
    (on ? glEnable : glDisable)(GL_RASTERIZER_DISCARD);
}

static void verify_traps(void)
{
    static const GLenum names[] = {
        GL_READ_FRAMEBUFFER_BINDING, GL_DRAW_FRAMEBUFFER_BINDING, GL_PIXEL_PACK_BUFFER_BINDING,
        GL_QUERY_BUFFER_BINDING,     GL_PACK_SKIP_ROWS,           GL_SCISSOR_TEST,
        GL_RASTERIZER_DISCARD,       GL_COLOR_CLEAR_VALUE};
    GLfloat values[4];

    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        glGetFloatv(names[i], values);
        require(values[0] > 0 && (names[i] != GL_COLOR_CLEAR_VALUE || values[0] < 1),
                "state was changed");
    }
    glGetFloatv(GL_COLOR_WRITEMASK, values);
    require(values[0] == 0 && values[3] == 1, "the mask was changed");
    set_traps(false);
}

static void draw(GLuint program, double turn)
{
    static GLuint tint;
    static GLuint queries[2];

    if (!tint) {
        tint = make_tint();
        glGenQueries(2, queries);
    }
    if (has("times"))
        glBeginQuery(GL_TIME_ELAPSED, queries[0]);
    if (has("counts"))
        glBeginQuery(GL_VERTICES_SUBMITTED, queries[1]);

    glUniform1f(glGetUniformLocation(program, "turn"), (float)turn);
    glBindTexture(GL_TEXTURE_2D, tint);
    for (long layer = number("layers", 1); layer > 0; layer--)
        glDrawArrays(GL_TRIANGLES, 0, 3);

    if (has("counts"))
        glEndQuery(GL_VERTICES_SUBMITTED);
    if (has("times"))
        glEndQuery(GL_TIME_ELAPSED);
    if (has("contexts"))
        visit_second_context();
    if (has("leaks"))
        make_tint();
    if (has("renews")) {
        const GLuint old = tint;

        tint = make_tint();
        glDeleteTextures(1, &old);
        glBindTexture(GL_TEXTURE_2D, 0);
    }
}

/* To a target of its own, which keeps its picture if a later frame draws nothing. */
static void draw_streamed(GLuint program)
{
    static GLuint framebuffer;
    static GLuint corners;
    const GLint size = (GLint)number("size", 64);
    const GLuint used = corners;
    GLuint target = 0;

    if (!framebuffer) {
        glGenFramebuffers(1, &framebuffer);
        glGenRenderbuffers(1, &target);
        glBindRenderbuffer(GL_RENDERBUFFER, target);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, size, size);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindBuffer(GL_ARRAY_BUFFER, used);
    draw(program, 0);
    glGenBuffers(1, &corners);
    glDeleteBuffers(1, &used);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, size, size, 0, 0, size, size, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void swap(void)
{
    if (has("flushes"))
        glFlush();
    if (has("traps"))
        set_traps(true);
    if (window)
        glfwSwapBuffers(window);
    else
        eglSwapBuffers(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW));
    if (has("traps"))
        verify_traps();
    require(glGetError() == GL_NO_ERROR, "there is a GL error");
}

/* One that escapes its session and ignores what it can, as a daemon does. */
static void leave_a_process(void)
{
    if (fork() != 0)
        return;
    setsid();
    if (fork() != 0)
        _exit(0);
    for (;;)
        pause();
}

static void *draw_frames(void *unused)
{
    const int size = (int)number("size", 64);
    const double start = seconds();

    (has("glfw") ? open_window : open_pbuffer)(size);
    const GLuint program = build_program();

    glViewport(0, 0, has("letterbox") ? size / 2 : size, size);
    for (long frame = 0; frame != number("frames", -1); frame++) {
        const double frame_start = seconds();

        if (has("streams"))
            draw_streamed(program);
        else if (frame < number("drawn", frame + 1))
            draw(program, has("by-frame") ? (double)frame : 20 * (frame_start - start));
        for (long line = number("prints", 0); line > 0; line--)
            printf("%999ld\n", line);
        if (has("sleeps"))
            usleep(2000);
        if (has("naps"))
            clock_nanosleep(CLOCK_MONOTONIC, 0, &(struct timespec){.tv_nsec = 2000000}, NULL);
        while (has("waits") && seconds() < frame_start + 0.02)
            continue;
        swap();
    }
    glDeleteProgram(program);
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t thread;

    habits = argv + (argc > 0);

    /* From anywhere but here, the next dlsym would be the C library's. */
    require(dlsym(RTLD_NEXT, "dlsym") == dlsym(RTLD_DEFAULT, "dlsym"), "dlsym has lost its caller");
    if (has("forks"))
        leave_a_process();
    while (has("hangs"))
        pause();

    if (!has("thread"))
        return draw_frames(NULL) != NULL;
    pthread_create(&thread, NULL, draw_frames, NULL);
    for (;;)
        usleep(1000);
}
