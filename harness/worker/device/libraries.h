/* The libraries that this process has loaded: which build they are, and where they came from. */
#ifndef HARNESS_WORKER_DEVICE_LIBRARIES_H
#define HARNESS_WORKER_DEVICE_LIBRARIES_H

#include "harness/io/json.h"

/* A hash of the driver's build ids; 0 if it has none. Histories tell references apart by it, so
 * what it covers cannot change. */
uint64_t libraries_driver_build(void);

/* The same over more of a driver's parts, with the size and date of those that have no build id.
 * No file is read. */
uint64_t libraries_stamp(void);

/* Of every library's build and real path. */
uint64_t libraries_hash(void);

/* Adds a list for each of the place_variables that is set: its places that a library came from. */
void libraries_describe_places(cJSON *loaded_from);

/* Whether a path is that of a part of a driver, or of what a driver stands on. */
bool library_is_drivers(const char *path);

/* A KEY=PLACE that some of this process's driver came from, and none of another process's
 * libraries; or NULL. */
const char *libraries_idle_place(Arena *arena, Names others);

#endif
