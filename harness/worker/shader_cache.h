/* Where the driver keeps the shaders that it has compiled.
 *
 * A driver's key for a shader can miss a variable that changes its code, as Mesa 22.3's misses
 * LP_NATIVE_VECTOR_WIDTH. Workers that shared a cache would then run whichever code came first. A
 * driver reads these settings once, so they have to come before the context. */
#ifndef HARNESS_WORKER_SHADER_CACHE_H
#define HARNESS_WORKER_SHADER_CACHE_H

#include <stdbool.h>
#include <stdint.h>

/* Gives the driver the cache that belongs to `configuration` and to this process's driver
 * variables, which a wrapper may have changed. The caches that were used longest ago are removed.
 * If no folder can be made, the driver goes without one. */
void shader_cache_choose(uint64_t configuration);

/* All that sm4bench keeps between runs lies under this. NULL for a user without a home. */
const char *cache_folder(void);

void shader_cache_move_to(const char *folder);
void shader_cache_switch(bool on);

#endif
