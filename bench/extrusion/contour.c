#include "bench/extrusion/contour.h"

#include "bench/scene/adjacency.h"

/* The edge runs from roots[0] to roots[1] in triangles[0], and the other way in triangles[1]. */
typedef struct ContourEdge {
    uint32_t triangles[2];
    uint32_t roots[2];
} ContourEdge;

static vec4s triangle_plane(const Mesh *mesh, int triangle)
{
    const uint32_t *corners = mesh->indices + 3 * (size_t)triangle;
    const vec3s origin = mesh->vertices[corners[0]].position;
    const vec3s normal =
        glms_vec3_cross(glms_vec3_sub(mesh->vertices[corners[1]].position, origin),
                        glms_vec3_sub(mesh->vertices[corners[2]].position, origin));

    return glms_vec4(normal, -glms_vec3_dot(normal, origin));
}

Contour contour_create(Arena *arena, const Mesh *mesh)
{
    Arena scratch = {0};
    const int *opposite = mesh_opposite_edges(&scratch, mesh);
    Contour contour = {
        .mesh = *mesh,
        .planes = arena_alloc(arena, mesh->triangle_count, sizeof(vec4s)),
        .edges = arena_alloc(arena, 3 * mesh->triangle_count / 2, sizeof(ContourEdge)),
        .facing = arena_alloc(arena, mesh->triangle_count, sizeof(uint8_t)),
    };

    for (int i = 0; i < mesh->triangle_count; i++)
        contour.planes[i] = triangle_plane(mesh, i);

    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const int other = opposite[edge];
        if (other > edge)
            contour.edges[contour.edge_count++] = (ContourEdge){
                .triangles = {edge / 3, other / 3},
                .roots = {2 * mesh->indices[edge], 2 * mesh->indices[other]},
            };
    }

    arena_free(&scratch);
    return contour;
}

uint32_t *contour_index_room(Arena *arena, const Contour *contour)
{
    return arena_alloc(arena, contour->edge_count + contour->mesh.triangle_count,
                       6 * sizeof(uint32_t));
}

void contour_classify(const Contour *contour, vec4s viewpoint)
{
    /* Local copies, since a store to a byte could alias any field and force it to be reloaded. */
    const vec4s *planes = contour->planes;
    const int count = contour->mesh.triangle_count;
    uint8_t *facing = contour->facing;

    for (int i = 0; i < count; i++)
        facing[i] = glms_vec4_dot(planes[i], viewpoint) > 0;
}

uint32_t *contour_write_sides(const Contour *contour, uint32_t *indices)
{
    const ContourEdge *last = contour->edges + contour->edge_count;
    const uint8_t *facing = contour->facing;

    for (const ContourEdge *edge = contour->edges; edge < last; edge++) {
        const int marked = facing[edge->triangles[1]];
        if (facing[edge->triangles[0]] == marked)
            continue;

        const uint32_t start = edge->roots[marked];
        const uint32_t end = edge->roots[1 - marked];
        *indices++ = start;
        *indices++ = start + 1;
        *indices++ = end;
        *indices++ = end;
        *indices++ = start + 1;
        *indices++ = end + 1;
    }
    return indices;
}

uint32_t *contour_write_caps(const Contour *contour, uint32_t *indices)
{
    const uint8_t *facing = contour->facing;
    const uint32_t *corners = contour->mesh.indices;
    const int count = contour->mesh.triangle_count;

    for (int i = 0; i < count; i++, corners += 3) {
        if (!facing[i])
            continue;

        const uint32_t first = 2 * corners[0];
        const uint32_t second = 2 * corners[1];
        const uint32_t third = 2 * corners[2];
        *indices++ = first;
        *indices++ = second;
        *indices++ = third;
        *indices++ = third + 1;
        *indices++ = second + 1;
        *indices++ = first + 1;
    }
    return indices;
}
