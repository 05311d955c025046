/* What real GPUs and their drivers do, and Mesa's software drivers do not. */
#include "base/text.h"
#include "bench/gl/features.h"
#include "tests/programs/saboteur/saboteur.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_QUERIES = 4096,
    TILE_SIDE = 256,
    SMALL_GROUP = 128
};

static GLenum query_targets[MOST_QUERIES];
static bool in_a_case;
static int timer_readings;
static bool disjoint;

/* A flush that leaves the device idle, or that waits for room in the driver's queue. */
static void idle_flush(void)
{
    const char *ms = getenv("IDLE_FLUSH_MS");

    REAL(PFNGLFLUSHPROC, glFlush)();
    usleep(ms ? 1000 * (useconds_t)strtol(ms, NULL, 10) : 0);
}

static void begin_query(GLenum target, GLuint query)
{
    query_targets[query % MOST_QUERIES] = target;
    REAL(PFNGLBEGINQUERYPROC, glBeginQuery)(target, query);
}

static void query_result_64(GLuint query, GLenum name, GLuint64 *result)
{
    const char *fault = getenv("SHORT_TIMER");
    const GLenum target = query_targets[query % MOST_QUERIES];
    GLint viewport[4];

    glGetIntegerv(GL_VIEWPORT, viewport);
    if (!api_is_es()) {
        REAL(PFNGLGETQUERYOBJECTUI64VPROC, glGetQueryObjectui64v)(query, name, result);
    } else {
        GLuint narrow = 0;
        REAL(PFNGLGETQUERYOBJECTUIVPROC, glGetQueryObjectuiv)(query, name, &narrow);
        *result = narrow;
    }

    if (target == GL_TIME_ELAPSED && getenv("DISJOINT") && in_a_case && ++timer_readings % 2 == 0) {
        disjoint = true;
        *result = UINT32_MAX;
    }

    if (target == GL_TIME_ELAPSED && fault &&
        (text_equal(fault, "wide") ? viewport[2] > TILE_SIDE : in_a_case))
        *result = *result * 3 / 10;
    if (target == GL_PRIMITIVES_GENERATED && getenv("COUNT_IN_EACH_TILE"))
        *result *= ((viewport[2] - 1) / TILE_SIDE + 1) * ((viewport[3] - 1) / TILE_SIDE + 1);
    if (target == GL_PRIMITIVES_GENERATED && getenv("NO_PRIMITIVE_COUNT") && !in_a_case)
        *result = 0;
}

static void query_result(GLuint query, GLenum name, GLuint *result)
{
    GLuint64 wide = 0;

    query_result_64(query, name, &wide);
    *result = (GLuint)wide;
}

static void *map_buffer(GLenum target, GLintptr offset, GLsizeiptr size, GLbitfield access)
{
    GLint usage = 0;
    char message[200];

    glGetBufferParameteriv(target, GL_BUFFER_USAGE, &usage);
    snprintf(message, sizeof message,
             "Buffer object 7 (usage hint is %s) is being copied/moved from VIDEO memory to HOST "
             "memory.",
             usage == GL_STREAM_READ ? "GL_STREAM_READ" : "GL_DYNAMIC_COPY");
    if (access & GL_MAP_READ_BIT)
        glDebugMessageInsert(GL_DEBUG_SOURCE_THIRD_PARTY, GL_DEBUG_TYPE_PERFORMANCE, 131186,
                             GL_DEBUG_SEVERITY_MEDIUM, -1, message);
    return REAL(PFNGLMAPBUFFERRANGEPROC, glMapBufferRange)(target, offset, size, access);
}

static void draw_on_few_cores(GLenum mode, GLint first, GLsizei count)
{
    for (int i = 0; i < (mode == GL_TRIANGLES && !in_a_case ? 16 : 1); i++)
        REAL(PFNGLDRAWARRAYSPROC, glDrawArrays)(mode, first, count);
}

static void dispatch_small_groups(GLuint x, GLuint y, GLuint z)
{
    GLint program = 0;
    GLint size[3];

    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glGetProgramiv((GLuint)program, GL_COMPUTE_WORK_GROUP_SIZE, size);
    if (size[0] * size[1] * size[2] <= SMALL_GROUP)
        REAL(PFNGLDISPATCHCOMPUTEPROC, glDispatchCompute)(x, y, z);
}

/* asahi's counter takes an instanced draw for one instance. */
static void draw_one_instance(GLenum mode, GLint first, GLsizei count, GLsizei instances)
{
    GLint counting = 0;

    glGetQueryiv(GL_PRIMITIVES_GENERATED, GL_CURRENT_QUERY, &counting);
    REAL(PFNGLDRAWARRAYSINSTANCEDPROC, glDrawArraysInstanced)
    (mode, first, count, counting && !in_a_case ? 1 : instances);
}

/* As "ID SEVERITY", with every clear of a frame. */
static void clear_with_message(GLbitfield mask)
{
    const char *message = getenv("PERFORMANCE_MESSAGE");

    glDebugMessageInsert(GL_DEBUG_SOURCE_THIRD_PARTY, GL_DEBUG_TYPE_PERFORMANCE,
                         message ? (GLuint)strtoul(message, NULL, 10) : 0,
                         message && strstr(message, "medium") ? GL_DEBUG_SEVERITY_MEDIUM
                                                              : GL_DEBUG_SEVERITY_NOTIFICATION,
                         -1, "a slow path");
    REAL(PFNGLCLEARPROC, glClear)(mask);
}

static void get_integer(GLenum name, GLint *value)
{
    REAL(PFNGLGETINTEGERVPROC, glGetIntegerv)(name, value);
    if (name == GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS && getenv("SMALL_GROUPS"))
        *value = SMALL_GROUP;
    if (name == GL_GPU_DISJOINT_EXT) {
        *value = disjoint;
        disjoint = false;
    }
}

static GLenum reset_status(void)
{
    return GL_GUILTY_CONTEXT_RESET_ARB;
}

static char version_asked_for[32];

static EGLContext create_context(EGLDisplay display, EGLConfig config, EGLContext shared,
                                 const EGLint *attributes)
{
    snprintf(version_asked_for, sizeof version_asked_for, "%d.%d.0 as asked", attributes[1],
             attributes[3]);
    return REAL(PFNEGLCREATECONTEXTPROC, eglCreateContext)(display, config, shared, attributes);
}

static const GLubyte *get_string(GLenum name)
{
    return name == GL_VERSION ? (const GLubyte *)version_asked_for
                              : REAL(PFNGLGETSTRINGPROC, glGetString)(name);
}

void gpu_habits_install(void)
{
    if (getenv("IDLE_FLUSH_MS"))
        epoxy_glFlush = idle_flush;
    if (getenv("READING_MOVES_BUFFERS"))
        epoxy_glMapBufferRange = map_buffer;
    if (getenv("COUNT_ONE_INSTANCE"))
        epoxy_glDrawArraysInstanced = draw_one_instance;
    if (getenv("FEW_CORES_DRAW"))
        epoxy_glDrawArrays = draw_on_few_cores;
    if (getenv("GPU_RESETS"))
        epoxy_glGetGraphicsResetStatusARB = reset_status;
    if (getenv("EXACT_VERSION")) {
        epoxy_eglCreateContext = create_context;
        epoxy_glGetString = get_string;
    }

    epoxy_glBeginQuery = begin_query;
    epoxy_glGetQueryObjectui64v = query_result_64;
    epoxy_glGetQueryObjectuiv = query_result;
}

void gpu_habits_enter_case(void)
{
    in_a_case = true;
    if (getenv("DISJOINT") || getenv("SMALL_GROUPS"))
        epoxy_glGetIntegerv = get_integer;
    if (getenv("SMALL_GROUPS"))
        epoxy_glDispatchCompute = dispatch_small_groups;
    if (getenv("PERFORMANCE_MESSAGE"))
        epoxy_glClear = clear_with_message;
}
