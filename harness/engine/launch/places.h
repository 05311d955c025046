/* Whether a worker's driver came from where its variables say. Loaders pass over a place that is
 * wrong without a word, and the system's driver would then be compared with itself. */
#ifndef HARNESS_ENGINE_LAUNCH_PLACES_H
#define HARNESS_ENGINE_LAUNCH_PLACES_H

#include "harness/engine/launch/process.h"
#include "harness/io/json.h"

/* Adds a problem for each of the launcher's variables that a worker's "loaded_from" shows to be in
 * vain. */
bool places_were_used(const cJSON *environment, const Launcher *launcher, Problems *problems);

/* For two sides that have loaded the very same files: adds a problem for each variable that was to
 * give them different ones. */
bool places_are_alike(const Launcher *first, const Launcher *second, Problems *problems);

/* Readies an environment to be stored: "loaded_from" goes, and so do the places in "variables" that
 * a wrapper withheld from the worker. */
void places_tidy(cJSON *environment);

/* For when no worker got as far as a driver: adds a problem for each variable that names nothing
 * that exists. What exists behind a wrapper is not known. */
bool places_exist(const Launcher *launcher, Problems *problems);

#endif
