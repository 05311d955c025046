/* Finds and audits GL devices, in workers: a driver that crashes at start-up costs only itself. */
#ifndef HARNESS_ENGINE_LAUNCH_DISCOVER_H
#define HARNESS_ENGINE_LAUNCH_DISCOVER_H

#include "harness/engine/launch/process.h"
#include "harness/results/run.h"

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

typedef struct Device {
    int number; /* for --device */
    DeviceAddress address;
    Launcher launcher;
    bool one_core; /* its workers keep to one core */
    Environment environment;
    bool counts_primitives;
    bool counts_pipeline;
    bool reports_shaders;
    uint64_t driver_stamp;   /* of the worker that was audited */
    uint64_t libraries_hash; /* as in a Reply */
    Problems *problems;      /* those of its discovery, which a change of its driver is added to */
} Device;

typedef struct Devices {
    Device *items;
    int count;
    bool any_work;  /* with a count of 0: there are devices, but not the one or the driver asked for
                     */
    Names unusable; /* a sentence for each GPU that is there and does not work */
} Devices;

/* Every working device that the query allows; or only the best of them, which is the first that
 * is not a software renderer. If there is none, problems say why. The arena owns the devices. */
Devices devices_list(Arena *arena, const DeviceQuery *query, Problems *problems);
Devices devices_choose(Arena *arena, const DeviceQuery *query, Problems *problems);

/* The chips whose driver starts here, as devices that are not audited. */
Devices devices_list_chips(Arena *arena);

/* Holds a worker's reply against the device as it was found. If the driver or this program has been
 * replaced since, adds that to the device's problems and returns false: the reply then says nothing
 * about its case. */
bool device_is_unchanged(const Device *device, const Reply *reply);

#endif
