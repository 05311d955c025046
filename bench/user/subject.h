/* What a user's shader is drawn on. */
#ifndef BENCH_USER_SUBJECT_H
#define BENCH_USER_SUBJECT_H

#include "bench/check/reference.h"
#include "bench/gl/buffer.h"

typedef enum Draw {
    DRAW_FULLSCREEN,
    DRAW_GRID,
    DRAW_POINTS,
    DRAW_SPHERE,
    DRAW_TORUS,
    DRAW_KNOT,
    DRAW_TEAPOT,
} Draw;

typedef struct Subject {
    Draw draw;
    int instances;
    Mesh mesh;
    Camera camera;

    /* The built-in vertex shader shrinks instances into a square of this many a side, whose rows
     * lie along x and follow each other along `row_axis`. */
    int columns;
    vec3s row_axis;

    /* From subject_upload. */
    GpuMesh stored;
    int primitive_count; /* in one instance */
} Subject;

/* A grid has `size` vertices a side, and a closed shape about as many in all. */
Subject subject_create(Stage *stage, Draw draw, int size, int instances,
                       const DeepImage *heightmap);

/* Stores it as the primitives that a geometry shader takes, or as its own if `input` is NULL.
 * Fails the stage if it cannot be drawn as those. */
void subject_upload(Stage *stage, Subject *subject, const GLenum *input);

void subject_draw(const Subject *subject);

/* Draws it once more, and expects every vertex to enter the pipeline, whatever the shaders then
 * make of it. It says nothing on a driver without pipeline statistics. */
void subject_check_submitted(Stage *stage, const Subject *subject);

/* That the depth buffer is what the built-in vertex shader gives. It says nothing of a scene that
 * is too large for the CPU to draw, or too sparse to probe. */
void subject_check_depth(Stage *stage, const Subject *subject, const float *depth);

#endif
