/* A teapot of bicubic Bezier patches, within the unit sphere. y is up and the spout points to +x.
 */
#ifndef BENCH_SCENE_TEAPOT_H
#define BENCH_SCENE_TEAPOT_H

#include "bench/scene/mesh.h"

/* Patches come in fours that go round one stretch of the body, lid, spout or handle. */
enum {
    TEAPOT_BODY_PATCHES = 16, /* these come first */
    TEAPOT_LIMB_PATCHES = 20, /* the spout and the handle, which come last */
    TEAPOT_PATCHES = 48
};

/* Indexed [v][u]. The front is the side that du x dv points to, and neither is ever zero. */
typedef struct Patch {
    vec3s points[4][4];
} Patch;

/* The control points of all TEAPOT_PATCHES, owned by the arena. */
Patch *teapot_patches(Arena *arena);

/* Patch after patch, each as mesh_from_surface makes it, so uv runs from 0 to 1 on each. No back
 * face can be seen, but it is no closed surface: the spout and the handle end inside the body. */
Mesh mesh_teapot_grid(Arena *arena, int columns, int rows);

/* The same with about that many triangles, and at least 384: see triangle_count. */
Mesh mesh_teapot(Arena *arena, int triangles);

#endif
