/* What a user's shader is drawn on. */
#ifndef BENCH_USER_PASSES_MODEL_H
#define BENCH_USER_PASSES_MODEL_H

#include "bench/check/reference.h"
#include "bench/gl/buffer.h"
#include "bench/user/settings.h"

typedef struct Model {
    bool fullscreen;
    int instances;
    Mesh mesh;          /* empty where the vertex shader makes the vertices */
    const char *origin; /* of the vertices, for the user: "the teapot" */
    Camera camera;

    /* The built-in vertex shader shrinks instances into a square of this many a side, whose rows
     * lie along x and follow each other along `row_axis`. */
    int columns;
    vec3s row_axis;

    /* From primitives_upload. */
    GpuMesh stored;
    bool indexed;
    int vertices_each;
    int primitive_count; /* in one instance */
} Model;

/* A grid has `size` vertices a side, and a closed shape about as many in all. */
Model model_create(Stage *stage, const Settings *settings);
Model model_fullscreen(Arena *arena, int instances);

/* "triangles", say. */
const char *model_unit(const Model *model);

/* What is drawn, and how much of it. */
const char *model_describe(Arena *arena, const Model *model);

void model_draw(const Model *model);

/* Draws it once more, and expects every vertex to enter the pipeline, whatever the shaders then
 * make of it. It says nothing on a driver without pipeline statistics. */
void model_check_submitted(Stage *stage, const Model *model);

/* That the depth buffer is what the built-in vertex shader gives. It says nothing of a scene that
 * is too large for the CPU to draw, or too sparse to probe. */
void model_check_depth(Stage *stage, const Model *model, const float *depth);

#endif
