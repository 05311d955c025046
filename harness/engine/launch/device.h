/* One GL device. It is asked about in workers, so a driver that crashes costs only itself. */
#ifndef HARNESS_ENGINE_LAUNCH_DEVICE_H
#define HARNESS_ENGINE_LAUNCH_DEVICE_H

#include "harness/engine/launch/process.h"
#include "harness/results/run.h"

typedef struct Device {
    int number; /* for --device */
    DeviceAddress address;
    ListedDevice listed; /* zeroed, unless it is one of EGL's devices */
    Launcher launcher;
    bool steady;
    bool one_core; /* its workers keep to one core */
    Environment environment;
    bool counts_primitives;
    bool counts_pipeline;
    bool reports_shaders;
    uint64_t driver_stamp;   /* of the worker that was audited */
    uint64_t libraries_hash; /* as in a Reply */
    Problems *problems;      /* those of its discovery, which a change of its driver is added to */
} Device;

typedef struct Inquiry {
    Answer answer;   /* its payload lasts until the worker is stopped */
    Process *worker; /* still has open what it opened; it is stopped with the arena, or sooner */
} Inquiry;

/* Asks a fresh worker. A probe or an audit that succeeds describes the device. */
Inquiry device_inquire(Arena *arena, Device *device, RequestKind kind, double timeout_seconds);

/* "EGL device 1", or the name of its platform. */
const char *device_place(Arena *arena, const Device *device);

/* Holds a worker's reply against the device as it was found. If the driver or this program has been
 * replaced since, adds that to the device's problems and returns false: the reply then says nothing
 * about its case. */
bool device_is_unchanged(const Device *device, const Reply *reply);

#endif
