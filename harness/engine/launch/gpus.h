/* What Linux says of the machine's GPUs, without GL. */
#ifndef HARNESS_ENGINE_LAUNCH_GPUS_H
#define HARNESS_ENGINE_LAUNCH_GPUS_H

#include "harness/results/run.h"

/* Where /dev, /proc and /sys are looked for. Tests put a folder here. */
extern const char *system_root;

/* Why a device file cannot be opened, and what to do; or NULL. */
const char *node_obstacle(Arena *arena, const char *node);

/* Adds a sentence for each GPU that has a device file other than those which EGL has listed.
 * NVIDIA's driver need not say which files are those of its devices. */
void gpus_explain_unlisted(Arena *arena, Names listed_nodes, bool lists_nvidia, Names *sentences);

/* "0000:01:00.0", or "" if that is not known. */
const char *node_bus(Arena *arena, const char *node);

/* Whether it belongs to NVIDIA's own kernel module. */
bool node_is_nvidias(Arena *arena, const char *node);

/* Whether it runs on NVIDIA's own driver. */
bool gpu_is_nvidias(const Environment *environment);

/* Whether that is the device's node, or may be for all that its driver says. */
bool gpu_may_have_node(Arena *arena, const Environment *environment, const char *node);

/* Where a GPU is on the PCI bus. The texts are empty if that is not known. */
typedef struct GpuPlace {
    const char *tag; /* "pci-0000_01_00_0" */
    const char *ids; /* of its maker and model: "1002:73bf" */
    bool booted;     /* the machine started with its display on it */
} GpuPlace;

GpuPlace gpu_place(Arena *arena, const Environment *environment);
bool gpus_have_booted_one(Arena *arena);

/* Each is NaN where neither sysfs nor nvidia-smi gives it. */
typedef struct GpuState {
    double clock_mhz;
    double temperature_c;
    double busy_percent; /* over up to a second */
} GpuState;

GpuState gpu_state_read(const Environment *environment);

/* The names of those that are known to have it open for their own work. */
Names gpu_other_programs(Arena *arena, const Environment *environment);

#endif
