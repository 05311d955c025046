/* A current core context of OpenGL 3.3 or later. It lasts until the process ends. */
#ifndef HARNESS_DEVICE_CONTEXT_H
#define HARNESS_DEVICE_CONTEXT_H

#include "bench/stage.h"
#include "harness/device/platform.h"

/* Each fails the stage with the reason if there is no such context. */
bool context_open(DeviceAddress address, Stage *stage);
bool egl_open(DeviceAddress address, Stage *stage);

/* 0 where EGL or its device extensions are missing. */
int egl_device_count(void);

/* Fails the stage on a pending GL error or a lost context. `when` ends the message. */
bool context_healthy(Stage *stage, const char *when);

/* While a stage is watched, a debug message of an error or of undefined behaviour fails it.
 * NULL turns debug output off, as it has to be while timing. */
void context_watch(Stage *stage);

#endif
