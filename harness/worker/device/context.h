/* A current context, of at least OpenGL 3.3 core or ES 3.1. It lasts until the process ends. */
#ifndef HARNESS_WORKER_DEVICE_CONTEXT_H
#define HARNESS_WORKER_DEVICE_CONTEXT_H

#include "bench/stage.h"
#include "harness/worker/device/platform.h"

#include <stdint.h>

/* Each fails the stage with the reason if there is no such context: as unsupported if the driver
 * works, but has too little of that API. */
bool context_open(DeviceAddress address, Stage *stage);
bool egl_open(DeviceAddress address, Stage *stage);

/* What follows "OpenGL ": "4.5 (Core Profile) Mesa 22.3.6", or "ES 3.1". */
const char *context_version(void);
const char *api_least_version(Api api);

/* Tells the driver that context_open has loaded from any other build. 0 until then. */
uint64_t context_driver_stamp(void);

/* Fails the stage on a pending GL error, a debug message of one, or a lost context. `when` ends the
 * message. */
bool context_healthy(Stage *stage, const char *when);

#endif
