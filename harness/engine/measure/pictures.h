/* Holds cases to a scenario's "same_picture". */
#ifndef HARNESS_ENGINE_MEASURE_PICTURES_H
#define HARNESS_ENGINE_MEASURE_PICTURES_H

#include "harness/engine/measure/measurement.h"
#include "harness/judge/comparison.h"

/* Start with only `arena` set. */
typedef struct Pictures {
    Arena *arena;
    struct Original
        *originals; /* for each Case.picture, the first case that passed its own check */
    int count;
} Pictures;

/* Of two saved frames. They are not compared if either is NULL or cannot be read. */
PictureMatch pictures_compare(const char *one, const char *other, const SamePicture *rule,
                              Problems *problems);

/* Offers the saved frame of a case that is ok as the original for those that must match it. */
void pictures_offer(Pictures *pictures, const Case *planned, const char *image_path);

/* Fails a ready measurement as wrong if its frame differs from the original, or makes it that. */
void pictures_verify(Pictures *pictures, Measurement *measurement);

#endif
