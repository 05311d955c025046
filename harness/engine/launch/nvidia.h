/* What is special to NVIDIA's own driver: CUDA_VISIBLE_DEVICES, and nvidia-smi. */
#ifndef HARNESS_ENGINE_LAUNCH_NVIDIA_H
#define HARNESS_ENGINE_LAUNCH_NVIDIA_H

#include "base/names.h"
#include "harness/worker/device/platform.h"

/* The device's place in such a list of indexes and UUIDs, from 0; or -1 if the list hides it. */
int cuda_place_of(const char *visible, const ListedDevice *device);

/* Whether the list begins with something that is meant as a GPU. "" and "-1" hide them all. */
bool cuda_asks_for_gpu(const char *visible);

/* A figure is NaN where nvidia-smi does not give it. */
typedef struct SmiGpu {
    const char *name;
    const char *uuid;
    const char *bus; /* "0000:41:00.0" */
    double clock_mhz;
    double temperature_c;
    double busy_percent;
    bool has_mig;
} SmiGpu;

typedef struct SmiGpus {
    SmiGpu *items; /* in the order of their buses */
    int count;
} SmiGpus;

/* None if nvidia-smi is missing, fails or hangs. The arena owns them. */
SmiGpus smi_gpus(Arena *arena);

/* The one with that UUID; or without one, the only one that the renderer is named for. May be NULL.
 */
const SmiGpu *smi_find(SmiGpus gpus, const char *uuid, const char *renderer);

/* The other programs that have that GPU open for CUDA, as far as their names can be seen. */
Names smi_other_programs(Arena *arena, const char *uuid);

#endif
