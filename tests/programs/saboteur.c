/* sm4bench on a driver that misbehaves on request, by way of libepoxy's function pointers.
 *
 *   SABOTAGE=first-half     every draw keeps the first half of its instances or vertices
 *   SABOTAGE=second-half    every draw keeps the second half of its vertices
 *   SABOTAGE=alternate      every second draw call is dropped
 *   NO_PRIMITIVE_COUNT=1    GL_PRIMITIVES_GENERATED fails its audit, so that no check can use it
 *   SHADER_DUMP=DIR         every shader's source is written there
 *
 * Only workloads meet the sabotage. The timer audit does not. */
#include "base/text.h"
#include "bench/registry.h"
#include "harness/measure/protocol.h"
#include "harness/program.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

typedef enum {
    FIRST_HALF,
    SECOND_HALF,
    ALTERNATE
} Sabotage;

static Sabotage sabotage;

typedef struct {
    GLsizei skipped;
    GLsizei count;
    GLsizei instances;
} Share;

/* What is left of a draw. */
static Share share_of(GLenum mode, GLsizei count, GLsizei instances)
{
    static unsigned calls;
    const int group = mode == GL_TRIANGLES_ADJACENCY ? 6
                      : mode == GL_LINES_ADJACENCY   ? 4
                      : mode == GL_TRIANGLES         ? 3
                      : mode == GL_POINTS            ? 1
                                                     : 2;
    const GLsizei half = count / group / 2 * group;

    if (sabotage == ALTERNATE)
        return (Share){0, calls++ % 2 ? count : 0, instances};
    if (sabotage == FIRST_HALF && instances > 1)
        return (Share){0, count, instances / 2};
    return (Share){sabotage == SECOND_HALF ? count - half : 0, half, instances};
}

#define REAL(type, name) ((type)eglGetProcAddress(#name))

/* Half of a full-screen pass is half of its pixels. */
static void scissor_to_half(void)
{
    GLint viewport[4];

    glGetIntegerv(GL_VIEWPORT, viewport);
    glScissor(viewport[0] + (sabotage == SECOND_HALF) * viewport[2] / 2, viewport[1],
              viewport[2] / 2, viewport[3]);
    glEnable(GL_SCISSOR_TEST);
}

static void draw_arrays_instanced(GLenum mode, GLint first, GLsizei count, GLsizei instances)
{
    const bool lone_triangle = mode == GL_TRIANGLES && count == 3 && instances == 1;
    const bool scissored = lone_triangle && sabotage != ALTERNATE && !glIsEnabled(GL_SCISSOR_TEST);
    const Share share = scissored ? (Share){0, count, 1} : share_of(mode, count, instances);

    if (scissored)
        scissor_to_half();
    REAL(PFNGLDRAWARRAYSINSTANCEDPROC, glDrawArraysInstanced)
    (mode, first + share.skipped, share.count, share.instances);
    if (scissored)
        glDisable(GL_SCISSOR_TEST);
}

static void draw_arrays(GLenum mode, GLint first, GLsizei count)
{
    draw_arrays_instanced(mode, first, count, 1);
}

static void multi_draw_arrays(GLenum mode, const GLint *firsts, const GLsizei *counts,
                              GLsizei draws)
{
    for (int i = 0; i < draws; i++)
        draw_arrays(mode, firsts[i], counts[i]);
}

static void draw_elements_fully(GLenum mode, GLsizei count, GLenum type, const void *indices,
                                GLsizei instances, GLint base)
{
    const Share share = share_of(mode, count, instances);
    const size_t index_bytes = type == GL_UNSIGNED_INT ? 4 : type == GL_UNSIGNED_SHORT ? 2 : 1;
    const void *start = (const void *)((size_t)indices + share.skipped * index_bytes);

    REAL(PFNGLDRAWELEMENTSINSTANCEDBASEVERTEXPROC, glDrawElementsInstancedBaseVertex)
    (mode, share.count, type, start, share.instances, base);
}

static void draw_elements(GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    draw_elements_fully(mode, count, type, indices, 1, 0);
}

static void draw_elements_instanced(GLenum mode, GLsizei count, GLenum type, const void *indices,
                                    GLsizei instances)
{
    draw_elements_fully(mode, count, type, indices, instances, 0);
}

static void draw_elements_base_vertex(GLenum mode, GLsizei count, GLenum type, const void *indices,
                                      GLint base)
{
    draw_elements_fully(mode, count, type, indices, 1, base);
}

/* Its count is not known here, so it is dropped whole. */
static void draw_transform_feedback(GLenum mode, GLuint feedback)
{
    if (share_of(GL_POINTS, 1, 1).count > 0)
        REAL(PFNGLDRAWTRANSFORMFEEDBACKPROC, glDrawTransformFeedback)(mode, feedback);
}

static void dump_shader(GLuint shader, GLsizei count, const GLchar *const *sources,
                        const GLint *lengths)
{
    GLint type = 0;
    char path[4096];

    glGetShaderiv(shader, GL_SHADER_TYPE, &type);
    snprintf(path, sizeof path, "%s/%016llx.%s", getenv("SHADER_DUMP"),
             (unsigned long long)hash_text(HASH_START, sources[0]),
             type == GL_VERTEX_SHADER     ? "vert"
             : type == GL_GEOMETRY_SHADER ? "geom"
                                          : "frag");

    FILE *file = fopen(path, "w");
    if (!file || count != 1)
        abort();
    fputs(sources[0], file);
    fclose(file);
    REAL(PFNGLSHADERSOURCEPROC, glShaderSource)(shader, count, sources, lengths);
}

/* The audit alone asks for a 32-bit result in a worker that serves no case. */
static void count_nothing(GLuint query, GLenum name, GLuint *result)
{
    (void)query;
    (void)name;
    *result = 0;
}

static void install(void)
{
    const char *wanted = getenv("SABOTAGE");

    if (getenv("SHADER_DUMP"))
        epoxy_glShaderSource = dump_shader;
    if (!wanted)
        return;

    sabotage = text_equal(wanted, "first-half")    ? FIRST_HALF
               : text_equal(wanted, "second-half") ? SECOND_HALF
                                                   : ALTERNATE;
    epoxy_glDrawArrays = draw_arrays;
    epoxy_glDrawArraysInstanced = draw_arrays_instanced;
    epoxy_glMultiDrawArrays = multi_draw_arrays;
    epoxy_glDrawElements = draw_elements;
    epoxy_glDrawElementsInstanced = draw_elements_instanced;
    epoxy_glDrawElementsBaseVertex = draw_elements_base_vertex;
    epoxy_glDrawElementsInstancedBaseVertex = draw_elements_fully;
    epoxy_glDrawTransformFeedback = draw_transform_feedback;
}

/* Whether this process is a worker whose first request is for a case. */
static bool serves_case(int argc, char **argv)
{
    Request request = {0};

    return argc == 2 && text_equal(argv[1], "worker") &&
           recv(WORKER_DESCRIPTOR, &request, sizeof request, MSG_PEEK) > 0 &&
           request.kind == REQUEST_CASE;
}

int main(int argc, char **argv)
{
    if (serves_case(argc, argv))
        install();
    else if (getenv("NO_PRIMITIVE_COUNT"))
        epoxy_glGetQueryObjectuiv = count_nothing;
    return program_main(argc, argv, builtin_workloads);
}
