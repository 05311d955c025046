/* GPUs that are not there. Mesa's drm-shim stands in for a chip's kernel device, so that the real
 * driver compiles and submits, and nothing is drawn. This header needs no GL. */
#ifndef HARNESS_WORKER_DEVICE_CHIPS_H
#define HARNESS_WORKER_DEVICE_CHIPS_H

#include "base/names.h"

typedef struct ChipDriver {
    const char *name;
    const char *shim;         /* the first part of its library's name */
    const char *id_variable;  /* by which the shim is told the chip; may be NULL */
    const char *setting;      /* a further KEY=VALUE; may be NULL */
    const char *renderers[2]; /* globs for its names */
} ChipDriver;

typedef struct Chip {
    const char *name;
    const ChipDriver *driver;
    const char *id;
} Chip;

/* Ended by one without a name. */
extern const Chip chips[];

/* Whatever its case. NULL if there is none. */
const Chip *chip_named(const char *name);

bool chip_has_renderer(const Chip *chip, const char *renderer);

/* The KEY=VALUE that makes a worker run on the chip. The worker finds the shim for itself, since a
 * wrapper may give it another system's files. */
const char *chip_assignment(Arena *arena, const Chip *chip);

/* The rest is for a worker. Its chip, or NULL. */
const Chip *chip_of_worker(void);

/* If the worker has a chip whose shim is there and not loaded, this runs `program` again with it.
 */
void chip_load_shim(const char *program);

/* What to install, if the shim is not loaded; otherwise NULL. */
const char *chip_lack_of_shim(Arena *arena, const Chip *chip);

/* The path of its shim, or NULL. */
const char *chip_find_shim(Arena *arena, const Chip *chip);

#endif
