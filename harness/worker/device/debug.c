#include "harness/worker/device/debug.h"

#include "bench/gl/features.h"

#include <epoxy/egl.h>
#include <pthread.h>
#include <string.h>

enum {
    MOST_NOTES = 8
};

/* The driver may call from any of its threads. */
static struct {
    pthread_mutex_t lock;
    Arena arena;
    const char *error;
    Names performance_notes;
    Names compiler_lines;
    bool keeps_compiler_lines;
    bool in_frames;
    bool started;
} inbox = {PTHREAD_MUTEX_INITIALIZER};

/* A shader or a pipeline that is built at its first use is done with before any frame is timed.
 * NVIDIA also tells any program that a pixel transfer waits for the drawing. */
static bool is_routine(GLuint id, const char *message)
{
    return id == 131218 || id == 131154 || strcasestr(message, "recompil") ||
           strstr(message, "used for warm up");
}

/* Severity says little: Mesa's are all notifications. Outside frames they are about the harness's
 * own uploads and reads, and only a buffer that NVIDIA has moved to host memory stays slow. But
 * that is where one belongs whose usage, which the message gives, is to be read back. */
static bool is_worth_a_warning(GLuint id, const char *message)
{
    return id == 131186 ? !strstr(message, "_READ)") : inbox.in_frames && !is_routine(id, message);
}

/* The same message may come with other times or addresses in it. */
static bool is_noted(const char *message)
{
    static const char digits[] = "0123456789";

    for (int i = 0; i < inbox.performance_notes.count; i++) {
        const char *one = inbox.performance_notes.items[i];
        const char *other = message;

        while (*(one += strspn(one, digits)) == *(other += strspn(other, digits)) && *one) {
            one++;
            other++;
        }
        if (!*one && (!*other || *other == '\n'))
            return true;
    }
    return false;
}

static void GLAPIENTRY on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                  GLsizei length, const GLchar *message, const void *unused)
{
    const bool error = type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR;
    (void)length;
    (void)unused;

    pthread_mutex_lock(&inbox.lock);

    /* A compiler's errors are reported with its log, which says more. */
    if (error && source != GL_DEBUG_SOURCE_SHADER_COMPILER && !inbox.error)
        inbox.error = arena_text(&inbox.arena, message);
    if (type == GL_DEBUG_TYPE_PERFORMANCE && is_worth_a_warning(id, message) &&
        inbox.performance_notes.count < MOST_NOTES && !is_noted(message))
        names_printf(&inbox.arena, &inbox.performance_notes, "%.*s", (int)strcspn(message, "\n"),
                     message);
    if (inbox.keeps_compiler_lines && source == GL_DEBUG_SOURCE_SHADER_COMPILER &&
        type == GL_DEBUG_TYPE_OTHER && severity == GL_DEBUG_SEVERITY_NOTIFICATION)
        names_append(&inbox.arena, &inbox.compiler_lines, arena_text(&inbox.arena, message));
    pthread_mutex_unlock(&inbox.lock);
}

void debug_start(void)
{
    inbox.started = has_feature(FEATURE_DEBUG_OUTPUT);
    if (!inbox.started)
        return;

    /* Before ES 3.2 they have only these names, which libepoxy does not try first. */
    if (api_is_es() && epoxy_gl_version() < 32 && eglGetCurrentContext()) {
        epoxy_glDebugMessageCallback =
            (PFNGLDEBUGMESSAGECALLBACKPROC)eglGetProcAddress("glDebugMessageCallbackKHR");
        epoxy_glDebugMessageControl =
            (PFNGLDEBUGMESSAGECONTROLPROC)eglGetProcAddress("glDebugMessageControlKHR");
    }

    glDebugMessageCallback(on_message, NULL);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    glEnable(GL_DEBUG_OUTPUT);
}

void debug_mark_frames(bool in_frames)
{
    if (!inbox.started)
        return;

    glFinish();
    pthread_mutex_lock(&inbox.lock);
    inbox.in_frames = in_frames;
    pthread_mutex_unlock(&inbox.lock);
}

void debug_keep_compiler_lines(void)
{
    inbox.keeps_compiler_lines = true;
    if (inbox.started)
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
}

Names debug_take_compiler_lines(void)
{
    pthread_mutex_lock(&inbox.lock);
    const Names lines = inbox.compiler_lines;
    inbox.compiler_lines = (Names){0};
    pthread_mutex_unlock(&inbox.lock);
    return lines;
}

void debug_collect(Stage *stage)
{
    if (!inbox.started)
        return;

    glFinish();
    pthread_mutex_lock(&inbox.lock);
    if (inbox.error)
        stage_fail(stage, STATUS_ERROR, "GL reports: %s", inbox.error);
    for (int i = 0; i < inbox.performance_notes.count; i++)
        stage_warn(stage, "the driver warns: %s", inbox.performance_notes.items[i]);
    pthread_mutex_unlock(&inbox.lock);
}

void debug_stop(Stage *stage)
{
    debug_collect(stage);
    if (!inbox.started)
        return;

    glDisable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(NULL, NULL);
    inbox.started = false;
}
