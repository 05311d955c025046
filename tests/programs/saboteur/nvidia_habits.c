/* NVIDIA's own driver on a server. Its GPUs come first in EGL's list, in the reverse of CUDA's
 * order, and each is really Mesa's software device. */
#include "base/text.h"
#include "tests/programs/saboteur/saboteur.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    MOST_GPUS = 8,
    UUID_BYTES = 16
};

static char handles[MOST_GPUS];
static int opened = -1;
static EGLint error;

static long number_in(const char *variable, long otherwise)
{
    return getenv(variable) ? strtol(getenv(variable), NULL, 10) : otherwise;
}

static __eglMustCastToProperFunctionPointerType real_address(const char *name)
{
    PFNEGLGETPROCADDRESSPROC get = NULL;

    *(void **)&get = dlsym(dlopen("libEGL.so.1", RTLD_LAZY), "eglGetProcAddress");
    return get(name);
}

/* Its index for CUDA, or -1. */
static int gpu_of(EGLDeviceEXT handle)
{
    for (int gpu = 0; gpu < MOST_GPUS; gpu++) {
        if (handle == &handles[gpu])
            return gpu;
    }
    return -1;
}

static void note(const char *event)
{
    FILE *log = fopen("nvidia.log", "a");

    fprintf(log, "%s %d\n", event, opened);
    fclose(log);
}

static EGLBoolean query_devices(EGLint most, EGLDeviceEXT *devices, EGLint *count)
{
    const int gpus = (int)number_in("NVIDIA_GPUS", 0);

    ((PFNEGLQUERYDEVICESEXTPROC)real_address("eglQueryDevicesEXT"))(most - gpus, devices + gpus,
                                                                    count);
    for (int i = 0; i < gpus; i++)
        devices[i] = &handles[gpus - 1 - i];
    *count += gpus;
    return EGL_TRUE;
}

static const char *query_string(EGLDeviceEXT handle, EGLint name)
{
    if (gpu_of(handle) >= 0)
        return "EGL_NV_device_cuda EGL_EXT_device_persistent_id";
    return ((PFNEGLQUERYDEVICESTRINGEXTPROC)real_address("eglQueryDeviceStringEXT"))(handle, name);
}

/* CUDA numbers only what its variable leaves. */
static EGLBoolean query_attribute(EGLDeviceEXT handle, EGLint name, EGLAttrib *value)
{
    *value = getenv("CUDA_VISIBLE_DEVICES") ? 0 : gpu_of(handle);
    return name == EGL_CUDA_DEVICE_NV;
}

static EGLBoolean query_binary(EGLDeviceEXT handle, EGLint name, EGLint most, void *value,
                               EGLint *size)
{
    memset(value, 0xa0 + gpu_of(handle), UUID_BYTES);
    *size = UUID_BYTES;
    return name == 0x335C && most >= UUID_BYTES;
}

static EGLDisplay get_display(EGLenum platform, void *handle, const EGLint *attributes)
{
    opened = gpu_of(handle);
    if (opened >= 0) {
        setenv("force_gl_renderer", "NVIDIA Test/PCIe/SSE2", true);
        setenv("force_gl_vendor", "NVIDIA Corporation", true);
    }
    return ((PFNEGLGETPLATFORMDISPLAYEXTPROC)real_address("eglGetPlatformDisplayEXT"))(
        opened < 0 ? platform : EGL_PLATFORM_SURFACELESS_MESA, opened < 0 ? handle : NULL,
        attributes);
}

/* A lock stands for a client. A GPU that has none is shut down. */
static void become_client(void)
{
    char path[32];

    snprintf(path, sizeof path, "nvidia%d.lock", opened);
    const int descriptor = open(path, O_RDWR | O_CREAT, 0600);

    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) {
        note("cold");
        usleep(1000 * (useconds_t)number_in("COLD_START_MS", 0));
    }
    flock(descriptor, LOCK_SH);
    note("context");
    usleep(1000 * (useconds_t)number_in("CONTEXT_MS", 0));
}

static EGLBoolean initialize(EGLDisplay display, EGLint *major, EGLint *minor)
{
    if (opened >= 0 && opened == number_in("GPU_IN_MIG_MODE", -1)) {
        error = EGL_BAD_ACCESS;
        return EGL_FALSE;
    }
    if (opened >= 0)
        become_client();
    return REAL(PFNEGLINITIALIZEPROC, eglInitialize)(display, major, minor);
}

static EGLint get_error(void)
{
    return error ? error : REAL(PFNEGLGETERRORPROC, eglGetError)();
}

static __eglMustCastToProperFunctionPointerType get_address(const char *name)
{
    typedef __eglMustCastToProperFunctionPointerType Function;
    const struct {
        const char *name;
        Function function;
    } own[] = {
        {"eglQueryDevicesEXT", (Function)query_devices},
        {"eglQueryDeviceStringEXT", (Function)query_string},
        {"eglQueryDeviceAttribEXT", (Function)query_attribute},
        {"eglQueryDeviceBinaryEXT", (Function)query_binary},
        {"eglGetPlatformDisplayEXT", (Function)get_display},
    };

    for (int i = 0; i < COUNT_OF(own); i++) {
        if (text_equal(name, own[i].name))
            return own[i].function;
    }
    return real_address(name);
}

void nvidia_habits_install(void)
{
    epoxy_eglGetProcAddress = get_address;
    epoxy_eglInitialize = initialize;
    epoxy_eglGetError = get_error;
}
