#include "harness/device/debug.h"

#include "base/text.h"

#include <epoxy/gl.h>
#include <pthread.h>

enum {
    MOST_NOTES = 8
};

/* The driver may call from any of its threads. */
static struct {
    pthread_mutex_t lock;
    Arena arena;
    const char *error;
    Names performance_notes;
    bool started;
} inbox = {PTHREAD_MUTEX_INITIALIZER};

static void GLAPIENTRY on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                  GLsizei length, const GLchar *message, const void *unused)
{
    const bool error = type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR;
    const bool slow =
        type == GL_DEBUG_TYPE_PERFORMANCE && severity != GL_DEBUG_SEVERITY_NOTIFICATION;
    (void)id;
    (void)length;
    (void)unused;

    pthread_mutex_lock(&inbox.lock);

    /* A compiler's errors are reported with its log, which says more. */
    if (error && source != GL_DEBUG_SOURCE_SHADER_COMPILER && !inbox.error)
        inbox.error = arena_text(&inbox.arena, message);
    if (slow && inbox.performance_notes.count < MOST_NOTES &&
        !names_contain(inbox.performance_notes, message))
        names_append(&inbox.arena, &inbox.performance_notes, arena_text(&inbox.arena, message));
    pthread_mutex_unlock(&inbox.lock);
}

void debug_start(void)
{
    inbox.started = epoxy_gl_version() >= 43 || epoxy_has_gl_extension("GL_KHR_debug");
    if (!inbox.started)
        return;

    glDebugMessageCallback(on_message, NULL);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    glEnable(GL_DEBUG_OUTPUT);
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
