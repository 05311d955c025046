/* Transforms in double precision, which cglm lacks. */
#ifndef HARNESS_INPUT_MESHES_AFFINE_H
#define HARNESS_INPUT_MESHES_AFFINE_H

#include "harness/input/meshes/builder.h"

typedef struct Affine {
    double columns[4][4];
} Affine;

extern const Affine affine_identity;

/* Scales, turns by a quaternion (x, y, z, w), and then moves. */
Affine affine_of(const double translation[3], const double rotation[4], const double scale[3]);
Affine affine_product(const Affine *outer, const Affine *inner);

/* Whether it turns a model inside out. */
bool affine_mirrors(const Affine *affine);

/* Moves the position, and turns the normal so that it stays on the outside. */
Corner affine_apply(const Affine *affine, Corner corner);

/* The unit normal of a triangle's front, or zero. */
void face_normal(const Corner corners[3], float normal[3]);

#endif
