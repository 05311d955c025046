/* Makes a mesh from a file fit for drawing. */
#include "bench/scene/mesh.h"

#include <stdlib.h>

static int by_position(const void *first, const void *second, void *vertices)
{
    const float *one = ((const Vertex *)vertices)[*(const int *)first].position.raw;
    const float *other = ((const Vertex *)vertices)[*(const int *)second].position.raw;

    for (int axis = 0; axis < 3; axis++) {
        if (one[axis] != other[axis])
            return one[axis] < other[axis] ? -1 : 1;
    }
    return 0;
}

/* For each vertex, one that stands for all at its position, so that a seam gets no crease. */
static int *weld(Arena *arena, const Mesh *mesh)
{
    int *order = arena_alloc(arena, mesh->vertex_count, sizeof *order);
    int *welded = arena_alloc(arena, mesh->vertex_count, sizeof *welded);

    for (int i = 0; i < mesh->vertex_count; i++)
        order[i] = i;
    qsort_r(order, mesh->vertex_count, sizeof *order, by_position, mesh->vertices);

    for (int i = 0; i < mesh->vertex_count; i++) {
        const bool same = i > 0 && by_position(&order[i - 1], &order[i], mesh->vertices) == 0;
        welded[order[i]] = same ? welded[order[i - 1]] : order[i];
    }
    return welded;
}

/* The normals of the triangles around each vertex, weighed by their areas. */
static vec3s *smooth_normals(Arena *arena, const Mesh *mesh)
{
    const int *welded = weld(arena, mesh);
    vec3s *sums = arena_alloc(arena, mesh->vertex_count, sizeof *sums);

    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *index = mesh->indices + 3 * (size_t)i;
        const vec3s first = mesh->vertices[index[0]].position;
        const vec3s normal =
            glms_vec3_cross(glms_vec3_sub(mesh->vertices[index[1]].position, first),
                            glms_vec3_sub(mesh->vertices[index[2]].position, first));

        for (int corner = 0; corner < 3; corner++)
            sums[welded[index[corner]]] = glms_vec3_add(sums[welded[index[corner]]], normal);
    }

    for (int i = 0; i < mesh->vertex_count; i++)
        sums[i] = sums[welded[i]];
    return sums;
}

static bool has_direction(vec3s vector)
{
    return isnormal(glms_vec3_norm2(vector));
}

void mesh_complete(Arena *arena, Mesh *mesh)
{
    const vec3s *smooth = smooth_normals(arena, mesh);

    for (int i = 0; i < mesh->vertex_count; i++) {
        Vertex *vertex = &mesh->vertices[i];
        const vec3s at = vertex->position;

        if (!has_direction(vertex->normal))
            vertex->normal = has_direction(smooth[i]) ? smooth[i] : v3(0, 1, 0);
        vertex->normal = glms_vec3_divs(vertex->normal, glms_vec3_norm(vertex->normal));

        if (!isfinite(vertex->uv.x) || !isfinite(vertex->uv.y))
            vertex->uv = v2(0.5f + atan2f(at.x, at.z) / (2 * GLM_PIf),
                            0.5f + atan2f(at.y, hypotf(at.x, at.z)) / GLM_PIf);
    }
}
