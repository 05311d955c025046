/* Where a GL context comes from. This header needs no GL. */
#ifndef HARNESS_DEVICE_PLATFORM_H
#define HARNESS_DEVICE_PLATFORM_H

typedef enum Platform {
    PLATFORM_EGL_DEVICE,
    PLATFORM_EGL_SURFACELESS,
    PLATFORM_GLFW,
} Platform;

typedef struct DeviceAddress {
    Platform platform;
    int index; /* among EGL's devices */
} DeviceAddress;

#endif
