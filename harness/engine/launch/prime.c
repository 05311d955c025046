#include "harness/engine/launch/prime.h"

#include "harness/engine/launch/gpus.h"
#include "harness/io/system/variables.h"

#include <stdlib.h>
#include <string.h>

/* NULL if it is not set, or is off. */
static const char *value_of(Names variables, const char *name)
{
    const char *value = variable_in_force(variables, name);
    return value && *value && !text_equal(value, "0") ? value : NULL;
}

static int find_nvidia(const Environment *const *devices, int count)
{
    for (int i = 0; i < count; i++) {
        if (gpu_is_nvidias(devices[i]))
            return i;
    }
    return -1;
}

/* Mesa numbers the GPUs from 1, leaving out the one that drives the display. */
static int find_by_number(Arena *arena, long number, const Environment *const *devices, int count)
{
    int usual = -1;

    for (int i = count - 1; i >= 0; i--) {
        if (!devices[i]->software && (usual < 0 || !gpu_place(arena, devices[usual]).booted))
            usual = i;
    }

    /* If the display's own GPU does not work, it is not among these. */
    if (usual >= 0 && !gpu_place(arena, devices[usual]).booted && gpus_have_booted_one(arena))
        usual = -1;

    for (int i = 0; i < count; i++) {
        if (i != usual && !devices[i]->software && --number == 0)
            return i;
    }
    return -1;
}

/* As "pci-0000_01_00_0" or "1002:73bf". */
static int find_by_name(Arena *arena, const char *name, const Environment *const *devices,
                        int count)
{
    for (int i = 0; i < count; i++) {
        const GpuPlace place = gpu_place(arena, devices[i]);

        if (text_is_keyword(name, place.tag) || text_is_keyword(name, place.ids))
            return i;
    }
    return -1;
}

PrimeChoice prime_choose(Arena *arena, Names variables, const Environment *const *devices,
                         int count)
{
    static const char nvidia_switch[] = "__NV_PRIME_RENDER_OFFLOAD";
    const char *offload = value_of(variables, nvidia_switch);
    const char *prime = value_of(variables, "DRI_PRIME");
    const int nvidia = offload ? find_nvidia(devices, count) : -1;

    if (nvidia >= 0 || (offload && !prime))
        return (PrimeChoice){arena_printf(arena, "%s=%s", nvidia_switch, offload), nvidia};
    if (!prime)
        return (PrimeChoice){NULL, -1};

    /* A final "!" is for Vulkan. */
    const char *name = arena_printf(arena, "%.*s", (int)strcspn(prime, "!"), prime);
    const bool is_number = name[strspn(name, "0123456789")] == '\0';

    return (PrimeChoice){arena_printf(arena, "DRI_PRIME=%s", prime),
                         is_number ? find_by_number(arena, strtol(name, NULL, 10), devices, count)
                                   : find_by_name(arena, name, devices, count)};
}
