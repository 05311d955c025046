/* A context without a display. */
#include "harness/worker/device/context.h"

#include "harness/worker/device/chips.h"
#include "harness/worker/device/egl_devices.h"

#include <dlfcn.h>

static EGLDisplay find_display(DeviceAddress address)
{
    EGLDeviceEXT devices[MAX_EGL_DEVICES];

    if (!egl_has_client_extension("EGL_EXT_platform_base"))
        return EGL_NO_DISPLAY;

    const PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    if (address.platform == PLATFORM_EGL_DEVICE)
        return address.index < egl_device_handles(devices)
                   ? get_display(EGL_PLATFORM_DEVICE_EXT, devices[address.index], NULL)
                   : EGL_NO_DISPLAY;
    if (egl_has_client_extension("EGL_MESA_platform_surfaceless"))
        return get_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    return EGL_NO_DISPLAY;
}

/* Not a debug context, which is slower on some drivers. Reset notification is asked for if it is
 * to be had: without it, a GPU reset silently turns every later call into nothing. freedreno's shim
 * always reads as reset. */
static EGLContext create_context(EGLDisplay display, EGLConfig config, Api api, int version)
{
    const bool es = api == API_GLES;
    EGLint attributes[9] = {
        EGL_CONTEXT_MAJOR_VERSION_KHR,       version / 10,
        EGL_CONTEXT_MINOR_VERSION_KHR,       version % 10,
        EGL_CONTEXT_OPENGL_PROFILE_MASK_KHR, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT_KHR};
    EGLint *optional = attributes + (es ? 4 : 6);

    optional[0] = es ? EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT
                     : EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR;
    optional[1] = chip_of_worker() ? EGL_NO_RESET_NOTIFICATION_KHR : EGL_LOSE_CONTEXT_ON_RESET_KHR;
    optional[2] = EGL_NONE;
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);

    optional[0] = EGL_NONE;
    return context != EGL_NO_CONTEXT
               ? context
               : eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
}

static bool refuse(Stage *stage, const char *cause, EGLint error)
{
    static const char *const names[] = {"SUCCESS",       "NOT_INITIALIZED",     "BAD_ACCESS",
                                        "BAD_ALLOC",     "BAD_ATTRIBUTE",       "BAD_CONFIG",
                                        "BAD_CONTEXT",   "BAD_CURRENT_SURFACE", "BAD_DISPLAY",
                                        "BAD_MATCH",     "BAD_NATIVE_PIXMAP",   "BAD_NATIVE_WINDOW",
                                        "BAD_PARAMETER", "BAD_SURFACE",         "CONTEXT_LOST"};

    if (error > EGL_SUCCESS && error < EGL_SUCCESS + COUNT_OF(names))
        cause = arena_printf(stage->arena, "%s (EGL_%s)", cause, names[error - EGL_SUCCESS]);
    else if (error != EGL_SUCCESS)
        cause = arena_printf(stage->arena, "%s (EGL error 0x%04x)", cause, (unsigned)error);
    stage_fail(stage, STATUS_ERROR, "%s", cause);
    return false;
}

static bool refuse_api(Stage *stage, Api api)
{
    stage_fail(stage, STATUS_UNSUPPORTED, "the driver has no OpenGL %s", api_least_version(api));
    return false;
}

/* A context of any version can say which GPU this is, and what it has. */
static bool refuse_as_too_old(Stage *stage, EGLDisplay display, EGLConfig config, Api api)
{
    static const EGLint oldest[] = {EGL_CONTEXT_MAJOR_VERSION_KHR, 2, EGL_NONE};
    EGLContext context =
        eglCreateContext(display, config, EGL_NO_CONTEXT, api == API_GLES ? oldest : NULL);
    const EGLint error = eglGetError();

    if (error == EGL_BAD_ALLOC || error == EGL_BAD_ACCESS || error == EGL_NOT_INITIALIZED)
        return refuse(stage, "EGL cannot make a context", error);
    if (context == EGL_NO_CONTEXT ||
        !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
        return refuse_api(stage, api);

    stage_fail(stage, STATUS_UNSUPPORTED, "%s has OpenGL %s, and %s is needed",
               (const char *)glGetString(GL_RENDERER), context_version(), api_least_version(api));
    return false;
}

bool egl_open(DeviceAddress address, Stage *stage)
{
    static const EGLint pbuffer_size[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};

    if (!egl_load()) {
        stage_fail(stage, STATUS_ERROR, "libEGL cannot be loaded");
        return false;
    }

    EGLDisplay display = find_display(address);
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return refuse(stage, "EGL cannot start its driver", eglGetError());
    if (address.api == API_GLES && !dlopen("libGLESv2.so.2", RTLD_LAZY)) {
        stage_fail(stage, STATUS_ERROR, "libGLESv2 is not installed; on Debian it is in libgles2");
        return false;
    }
    if (!eglBindAPI(address.api == API_GLES ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        return refuse_api(stage, address.api);

    /* Nothing is drawn to a surface, so one is made only for a driver that insists. */
    const bool needs_surface = !epoxy_has_egl_extension(display, "EGL_KHR_surfaceless_context");
    const EGLint wanted[] = {EGL_RENDERABLE_TYPE,
                             address.api == API_GLES ? EGL_OPENGL_ES2_BIT : EGL_OPENGL_BIT,
                             EGL_SURFACE_TYPE, needs_surface ? EGL_PBUFFER_BIT : 0, EGL_NONE};
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint config_count = 0;

    eglChooseConfig(display, wanted, &config, 1, &config_count);
    if (config_count == 0 &&
        (needs_surface || !epoxy_has_egl_extension(display, "EGL_KHR_no_config_context")))
        return refuse_api(stage, address.api);

    EGLContext context = EGL_NO_CONTEXT;
    for (const int *version = api_versions(address.api); *version && context == EGL_NO_CONTEXT;
         version++)
        context = create_context(display, config, address.api, *version);
    if (context == EGL_NO_CONTEXT)
        return refuse_as_too_old(stage, display, config, address.api);

    EGLSurface surface =
        needs_surface ? eglCreatePbufferSurface(display, config, pbuffer_size) : EGL_NO_SURFACE;
    return eglMakeCurrent(display, surface, surface, context) ||
           refuse(stage, "the context cannot be made current", eglGetError());
}
