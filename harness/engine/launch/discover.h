/* Finds GL devices, chooses among them and audits them. */
#ifndef HARNESS_ENGINE_LAUNCH_DISCOVER_H
#define HARNESS_ENGINE_LAUNCH_DISCOVER_H

#include "harness/engine/launch/device.h"

typedef enum Backend {
    BACKEND_AUTO,
    BACKEND_EGL,
    BACKEND_GLFW,
} Backend;

typedef struct DeviceQuery {
    Backend backend;
    Api api;
    const char *device; /* a number, or part of a renderer's name; NULL for the best one */
    Launcher launcher;
    bool steady;
    double timeout_seconds;
} DeviceQuery;

typedef struct Devices {
    Device *items;
    int count;
    bool any_work;  /* with a count of 0: there are devices, but not the one or the driver asked for
                     */
    Names unusable; /* a sentence for each GPU that is there and does not work */
} Devices;

/* Every working device that the query allows; or only the best of them, which is the first that
 * is not a software renderer. If there is none, problems say why. The arena owns the devices.
 *
 * A GPU is held open until the arena is freed. NVIDIA's driver would shut it down whenever it has
 * no worker, and take seconds to start it again. */
Devices devices_list(Arena *arena, const DeviceQuery *query, Problems *problems);
Devices devices_choose(Arena *arena, const DeviceQuery *query, Problems *problems);

/* The chips whose driver starts here, as devices that are not audited. */
Devices devices_list_chips(Arena *arena);

#endif
