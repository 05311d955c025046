/* Leaving out what lies wholly behind a view's near plane or beyond one of its four sides.
 * `transform` goes from the mesh's space to the view's clip space. */
#ifndef BENCH_LAYERED_CULLING_H
#define BENCH_LAYERED_CULLING_H

#include "bench/gl/buffer.h"

/* Consecutive triangles of a mesh that make one object, and the box about them. */
typedef struct MeshPart {
    int first_triangle;
    int triangle_count;
    vec3s least;
    vec3s most;
} MeshPart;

/* In the mesh's order, and without gaps. */
typedef struct MeshParts {
    MeshPart *parts;
    int count;
} MeshParts;

MeshPart mesh_part(const Mesh *mesh, int first_triangle, int triangle_count);

/* Draws the parts whose boxes are in view, in one call for each unbroken run of them. */
void culling_draw_parts(const GpuMesh *mesh, const MeshParts *parts, mat4s transform);

/* How many triangles that leaves, and how many the test in layers_copy.geom does. */
int culling_count_by_parts(const MeshParts *parts, mat4s transform);
int culling_count_by_triangles(const Mesh *mesh, mat4s transform);

#endif
