/* Finds and audits GL devices, in workers: a driver that crashes at start-up costs only itself. */
#ifndef HARNESS_MEASURE_DISCOVER_H
#define HARNESS_MEASURE_DISCOVER_H

#include "harness/measure/process.h"
#include "harness/results/run.h"

typedef enum Backend {
    BACKEND_AUTO,
    BACKEND_EGL,
    BACKEND_GLFW,
} Backend;

typedef struct DeviceQuery {
    Backend backend;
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
} Device;

typedef struct Devices {
    Device *items;
    int count;
    bool any_work;  /* with a count of 0: there are devices, but none is the one asked for */
    Names unusable; /* a sentence for each GPU that is there and does not work */
} Devices;

/* Every working device that the query allows; or only the best of them, which is the first that
 * is not a software renderer. If there is none, problems say why. The arena owns the devices. */
Devices devices_list(Arena *arena, const DeviceQuery *query, Problems *problems);
Devices devices_choose(Arena *arena, const DeviceQuery *query, Problems *problems);

#endif
