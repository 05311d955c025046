#include "bench/extrusion/contour.h"

#include "bench/scene/adjacency.h"
#include "bench/scene/plane.h"

/* The edge runs from roots[0] to roots[1] in triangles[0], and the other way in triangles[1].
 * Beyond a border lies a triangle after the last, which never faces the viewpoint. */
typedef struct ContourEdge {
    uint32_t triangles[2];
    uint32_t roots[2];
} ContourEdge;

Contour contour_create(Arena *arena, const Mesh *mesh)
{
    Arena scratch = {0};
    const int *opposite = mesh_opposite_edges(&scratch, mesh);
    const int half_edges = 3 * mesh->triangle_count;
    int borders = 0;

    for (int edge = 0; edge < half_edges; edge++)
        borders += opposite[edge] < 0;

    Contour contour = {
        .mesh = *mesh,
        .planes = arena_alloc(arena, mesh->triangle_count, sizeof(vec4s)),
        .edges = arena_alloc(arena, (half_edges + borders) / 2, sizeof(ContourEdge)),
        .facing = arena_alloc(arena, mesh->triangle_count + 1, sizeof(uint8_t)),
    };

    for (int i = 0; i < mesh->triangle_count; i++)
        contour.planes[i] = mesh_triangle_plane(mesh, i);

    for (int edge = 0; edge < half_edges; edge++) {
        const int other = opposite[edge];
        const int end = edge % 3 == 2 ? edge - 2 : edge + 1;

        if (other > edge || other < 0)
            contour.edges[contour.edge_count++] = (ContourEdge){
                .triangles = {edge / 3, other < 0 ? mesh->triangle_count : other / 3},
                .roots = {2 * mesh->indices[edge], 2 * mesh->indices[other < 0 ? end : other]},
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
