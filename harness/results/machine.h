/* The machine behind a run: what it is, and whether two runs share it. */
#ifndef HARNESS_RESULTS_MACHINE_H
#define HARNESS_RESULTS_MACHINE_H

#include "harness/results/run.h"

/* Adds this machine's CPU, cores, clock rate, kernel and driver variables to an environment.
 * `extra_variables` are KEY=VALUE settings that the workers get on top of this process's.
 * Secrets are hidden, in a "wrap" that is there already too. */
void machine_describe(cJSON *environment, Names extra_variables);

/* The device without the driver's version, which Mesa writes into the renderer's name. For a
 * software renderer or a chip the CPU is part of the device, on ARM by its family. So is --steady.
 */
const char *device_name(Arena *arena, const Environment *environment);

/* A sentence on why its figures are not a graphics card's, or NULL if they are. */
const char *device_caveat(Arena *arena, const Environment *environment);

/* What has to be said beside the ratio of two cases of which only one has a compute pass, or NULL.
 */
const char *compute_caveat(Arena *arena, const Environment *environment, const CaseResult *one,
                           const CaseResult *other);

/* `renderer`, followed by the CPU where that does the work. */
const char *device_description(Arena *arena, const Environment *environment, const char *renderer);

/* What changes when the driver is updated. */
const char *driver_name(Arena *arena, const Environment *environment);

/* All that tells one reference driver from another, from its environment. NULL for NULL. */
const char *reference_name(Arena *arena, const cJSON *environment);

/* Such a name, less the place of a shader cache. Releases up to 1.2.0 recorded that, though it is
 * no part of a driver, and a CI service may choose another for each job. */
const char *reference_without_cache(Arena *arena, const char *name);

/* "KEY=VALUE ...", with the command that workers run under; or "none". */
const char *driver_variables(Arena *arena, const Environment *environment);

/* A CPU of which only the family is on record passes for any of that family. */
bool cpus_differ(Arena *arena, const char *one, const char *other);

/* Why cases from the two cannot pass as one run, or NULL. */
const char *environment_difference(Arena *arena, const Environment *one, const Environment *other);

/* Whether it is fast enough for the large sizes, and has the memory. */
bool environment_suits_large(const Environment *environment);

#endif
