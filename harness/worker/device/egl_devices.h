/* EGL's list of devices. */
#ifndef HARNESS_WORKER_DEVICE_EGL_DEVICES_H
#define HARNESS_WORKER_DEVICE_EGL_DEVICES_H

#include "harness/worker/device/platform.h"

#include <epoxy/egl.h>

/* Whether there is an EGL at all. It has to come before any call of EGL's. */
bool egl_load(void);

bool egl_has_client_extension(const char *name);

/* Each fills up to MAX_EGL_DEVICES, and returns how many: 0 where EGL cannot list its devices. */
int egl_device_handles(EGLDeviceEXT *handles);
int egl_list_devices(ListedDevice *devices);

#endif
