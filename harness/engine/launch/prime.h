/* The variables by which a laptop's user chooses its other GPU: DRI_PRIME, and the
 * __NV_PRIME_RENDER_OFFLOAD that prime-run sets. */
#ifndef HARNESS_ENGINE_LAUNCH_PRIME_H
#define HARNESS_ENGINE_LAUNCH_PRIME_H

#include "harness/results/run.h"

typedef struct PrimeChoice {
    const char *setting; /* the KEY=VALUE that asks for a GPU; NULL if none does */
    int index;           /* of that device, or -1 */
} PrimeChoice;

/* `variables` are the workers' own, and come before this process's. */
PrimeChoice prime_choose(Arena *arena, Names variables, const Environment *const *devices,
                         int count);

#endif
