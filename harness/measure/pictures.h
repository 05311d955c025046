/* Holds cases to a scenario's "same_picture". */
#ifndef HARNESS_MEASURE_PICTURES_H
#define HARNESS_MEASURE_PICTURES_H

#include "harness/measure/contender.h"

/* Start with only `arena` set. */
typedef struct Pictures {
    Arena *arena;
    struct Model *models; /* for each Case.picture, the first case that passed its own check */
    int count;
} Pictures;

/* Offers the saved frame of a case that is ok as the model for those that must match it. */
void pictures_offer(Pictures *pictures, const Case *subject, const char *image_path);

/* Fails a ready contender as wrong if its frame differs from the model, or makes it the model. */
void pictures_verify(Pictures *pictures, Contender *contender);

#endif
