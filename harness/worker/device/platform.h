/* Where a GL context comes from. This header needs no GL. */
#ifndef HARNESS_WORKER_DEVICE_PLATFORM_H
#define HARNESS_WORKER_DEVICE_PLATFORM_H

#include <stdbool.h>

typedef enum Platform {
    PLATFORM_EGL_DEVICE,
    PLATFORM_EGL_SURFACELESS,
    PLATFORM_GLFW,
} Platform;

/* In the order of --api's keywords. An address has one of the last two. */
typedef enum Api {
    API_AUTO,
    API_GL,
    API_GLES,
} Api;

/* The versions to ask for, best first, ended by 0. NVIDIA gives exactly the one asked for. */
static inline const int *api_versions(Api api)
{
    static const int core[] = {46, 45, 44, 43, 42, 41, 40, 33, 0};
    static const int es[] = {32, 31, 0};

    return api == API_GLES ? es : core;
}

/* How the message begins, of a window that could not be opened for this reason. */
#define DISPLAY_HANGS "the display does not answer"

enum {
    MAX_EGL_DEVICES = 64
};

/* What EGL says of a device that it lists. A text is empty if it does not say. */
typedef struct ListedDevice {
    char node[64]; /* "/dev/dri/renderD128" */
    char uuid[48]; /* as nvidia-smi writes it */
    bool software;
    bool nvidia;    /* on NVIDIA's own driver */
    int cuda_index; /* among all of those, whatever CUDA_VISIBLE_DEVICES says */
} ListedDevice;

typedef struct DeviceAddress {
    Platform platform;
    int index; /* among EGL's devices */
    Api api;
} DeviceAddress;

#endif
