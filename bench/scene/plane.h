/* The plane of one of a mesh's triangles. */
#ifndef BENCH_SCENE_PLANE_H
#define BENCH_SCENE_PLANE_H

#include "bench/scene/mesh.h"

/* Its product with a position (w = 1) or a direction (w = 0) is above 0 if the triangle faces that.
 * The length of its normal is twice the triangle's area. */
static inline vec4s mesh_triangle_plane(const Mesh *mesh, int triangle)
{
    const uint32_t *corners = mesh->indices + 3 * (size_t)triangle;
    const vec3s origin = mesh->vertices[corners[0]].position;
    const vec3s normal =
        glms_vec3_cross(glms_vec3_sub(mesh->vertices[corners[1]].position, origin),
                        glms_vec3_sub(mesh->vertices[corners[2]].position, origin));

    return glms_vec4(normal, -glms_vec3_dot(normal, origin));
}

#endif
