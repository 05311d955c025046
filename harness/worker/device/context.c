#include "harness/worker/device/context.h"

#include "base/text.h"
#include "bench/gl/features.h"
#include "harness/worker/device/chips.h"
#include "harness/worker/device/debug.h"
#include "harness/worker/device/libraries.h"
#include "harness/worker/device/window.h"

#include <epoxy/gl.h>
#include <string.h>

/* It is taken at once, since a driver may load more of itself as the work requires. */
static uint64_t driver_stamp;

uint64_t context_driver_stamp(void)
{
    return driver_stamp;
}

const char *context_version(void)
{
    static const char prefix[] = "OpenGL ";
    const char *version = (const char *)glGetString(GL_VERSION);

    if (!version)
        return "unknown";
    return text_starts_with(version, prefix) ? version + strlen(prefix) : version;
}

const char *api_least_version(Api api)
{
    return api == API_GLES ? "ES 3.1" : "3.3 core";
}

bool context_open(DeviceAddress address, Stage *stage)
{
    const Chip *chip = chip_of_worker();
    const char *lack = chip ? chip_lack_of_shim(stage->arena, chip) : NULL;

    stage->draws_nothing = chip != NULL;
    if (lack) {
        stage_fail(stage, STATUS_ERROR, "%s", lack);
        return false;
    }

    const bool open = address.platform == PLATFORM_GLFW
                          ? window_open(stage, address.api, NULL) != NULL
                          : egl_open(address, stage);

    if (open && epoxy_gl_version() < (address.api == API_GLES ? 31 : 33))
        stage_fail(stage, STATUS_UNSUPPORTED, "the driver has OpenGL %s, and %s is needed",
                   context_version(), api_least_version(address.api));
    if (open)
        driver_stamp =
            hash_text(hash_text(libraries_stamp(), (const char *)glGetString(GL_VERSION)),
                      (const char *)glGetString(GL_RENDERER));
    return stage_ok(stage);
}

static const char *error_name(GLenum error)
{
    switch (error) {
    case GL_INVALID_ENUM:
        return "GL_INVALID_ENUM";
    case GL_INVALID_VALUE:
        return "GL_INVALID_VALUE";
    case GL_INVALID_OPERATION:
        return "GL_INVALID_OPERATION";
    case GL_INVALID_FRAMEBUFFER_OPERATION:
        return "GL_INVALID_FRAMEBUFFER_OPERATION";
    case GL_OUT_OF_MEMORY:
        return "out of memory (GL_OUT_OF_MEMORY)";
    case GL_CONTEXT_LOST:
        return "the context was lost (GL_CONTEXT_LOST)";
    default:
        return "an unknown GL error";
    }
}

static bool was_reset(void)
{
    if (!has_feature(FEATURE_RESET_STATUS))
        return false;
    return (api_is_es() ? glGetGraphicsResetStatusEXT() : glGetGraphicsResetStatusARB()) !=
           GL_NO_ERROR;
}

bool context_healthy(Stage *stage, const char *when)
{
    const GLenum error = glGetError();

    debug_collect(stage);
    if (error != GL_NO_ERROR)
        stage_fail(stage, STATUS_ERROR, "%s %s", error_name(error), when);

    if (was_reset())
        stage_fail(stage, STATUS_ERROR, "the GPU was reset %s", when);
    return stage_ok(stage);
}
