/* sm4bench, except that a worker which finds BARE_LOOP=FILE in its environment serves a case with a
 * bare C loop. That makes its own context and framebuffer, draws one full-screen triangle with the
 * fragment shader FILE, and times itself. It borrows only the socket, so that `ab` can have it take
 * turns with the real worker. */
#include "bench/registry.h"
#include "harness/io/json.h"
#include "harness/io/system/clock.h"
#include "harness/io/system/cores.h"
#include "harness/program.h"
#include "harness/worker/protocol.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

static const char vertex_source[] =
    "#version 330 core\nout vec2 uv;\n"
    "void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;\n"
    "gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0); }\n";

static void open_context(void)
{
    static const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                  EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);

    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
                   eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, core));
}

static void set_up(int width, int height, const char *fragment_source)
{
    const char *const sources[] = {vertex_source, fragment_source};
    const GLuint program = glCreateProgram();
    GLuint name = 0;

    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    for (int i = 0; i < 2; i++) {
        glGenRenderbuffers(1, &name);
        glBindRenderbuffer(GL_RENDERBUFFER, name);
        glRenderbufferStorage(GL_RENDERBUFFER, i ? GL_DEPTH24_STENCIL8 : GL_RGBA8, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER,
                                  i ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, name);

        name = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(name, 1, &sources[i], NULL);
        glCompileShader(name);
        glAttachShader(program, name);
    }

    glLinkProgram(program);
    glUseProgram(program);
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    glViewport(0, 0, width, height);

    /* As the workload `shader` draws. */
    glDisable(GL_DITHER);
    glClearColor(0, 0, 0, 1);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
}

static Reply time_frames(int frames)
{
    const Usage start = usage_now();

    glFinish();
    const double start_cpu_seconds = process_cpu_seconds();
    const double start_seconds = clock_seconds();
    for (int i = 0; i < frames; i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glFlush();
    }
    glFinish();
    const double ms = 1000 * (clock_seconds() - start_seconds);
    const double cpu_ms = 1000 * (process_cpu_seconds() - start_cpu_seconds);

    if (glGetError() != GL_NO_ERROR)
        abort();

    const Usage usage = usage_since(start);
    return (Reply){.frame_ms = ms / frames,
                   .period = 1,
                   .timing = {.wall_ms = ms,
                              .submit_ms = ms,
                              .cpu_ms = cpu_ms,
                              .on_core_ms = cpu_ms,
                              .submit_on_core_ms = cpu_ms},
                   .usage = usage,
                   .cpu_ms = usage.cpu_ms};
}

static int serve(const char *path)
{
    Channel channel = channel_from_standard_streams();
    Arena arena = {0};
    Problems problems = {0};
    Request request;
    Bytes job;

    channel_receive(&channel, &request, sizeof request, &job);
    const cJSON *params = json_get(json_adopt(&arena, cJSON_Parse(job.data)), "params");

    if (request.one_core)
        core_hold(sched_getcpu());
    open_context();
    set_up(json_get(params, "width")->valueint, json_get(params, "height")->valueint,
           file_read_text(&arena, path, MEBIBYTE, &problems));
    time_frames(1);

    const Reply ready = time_frames(4);
    channel_send(&channel, &ready, sizeof ready,
                 payload_of("{\"unit\": \"frames\", \"per_frame\": 1}"));

    while (channel_receive(&channel, &request, sizeof request, &job)) {
        if (request.one_core)
            core_hold_all_threads(request.core, request.share);
        else
            core_move_to(request.core);

        const Reply reply = time_frames(request.frames);
        channel_send(&channel, &reply, sizeof reply, payload_of(""));
    }
    return 0;
}

static bool is_asked_for_a_case(void)
{
    struct {
        ChannelHeader header;
        Request request;
    } first = {0};

    return recv(STDIN_FILENO, &first, sizeof first, MSG_PEEK) > 0 &&
           first.request.kind == REQUEST_CASE;
}

int main(int argc, char **argv)
{
    if (getenv("BARE_LOOP") && is_asked_for_a_case())
        return serve(getenv("BARE_LOOP"));
    return program_main(argc, argv, builtin_workloads);
}
