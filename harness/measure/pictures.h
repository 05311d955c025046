/* Holds cases to a scenario's "same_picture". */
#ifndef HARNESS_MEASURE_PICTURES_H
#define HARNESS_MEASURE_PICTURES_H

#include "harness/measure/measurement.h"

/* Start with only `arena` set. */
typedef struct Pictures {
    Arena *arena;
    struct Model *models; /* for each Case.picture, the first case that passed its own check */
    int count;
} Pictures;

typedef struct PictureMatch {
    bool compared;
    bool agree;
    double differing_share; /* of the pixels */
} PictureMatch;

/* Of two saved frames. They are not compared if either is NULL or cannot be read. */
PictureMatch pictures_compare(const char *one, const char *other, const SamePicture *rule,
                              Problems *problems);

/* Offers the saved frame of a case that is ok as the model for those that must match it. */
void pictures_offer(Pictures *pictures, const Case *planned, const char *image_path);

/* Fails a ready measurement as wrong if its frame differs from the model, or makes it the model. */
void pictures_verify(Pictures *pictures, Measurement *measurement);

#endif
