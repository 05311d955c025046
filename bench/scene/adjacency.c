#include "bench/scene/adjacency.h"

#include "base/text.h"

#include <string.h>

static int *filled_with_none(Arena *arena, size_t count)
{
    return memset(arena_alloc(arena, count, sizeof(int)), 0xff, count * sizeof(int));
}

/* For each vertex, the first one at its position. */
static int *weld(Arena *arena, const Mesh *mesh)
{
    const size_t slot_count = 2 * (size_t)mesh->vertex_count + 1;
    int *slots = filled_with_none(arena, slot_count);
    int *welded = arena_alloc(arena, mesh->vertex_count, sizeof *welded);

    for (int i = 0; i < mesh->vertex_count; i++) {
        /* Adding zero turns -0 into 0, which must hash alike. */
        const vec3s position = glms_vec3_adds(mesh->vertices[i].position, 0);
        size_t slot = hash_bytes(HASH_START, &position, sizeof position) % slot_count;

        while (slots[slot] >= 0 && !glms_vec3_eqv(mesh->vertices[slots[slot]].position, position))
            slot = (slot + 1) % slot_count;
        if (slots[slot] < 0)
            slots[slot] = i;
        welded[i] = slots[slot];
    }
    return welded;
}

static int next_corner(int edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

int *mesh_opposite_edges(Arena *arena, const Mesh *mesh)
{
    const int edge_count = 3 * mesh->triangle_count;
    int *opposite = filled_with_none(arena, edge_count);
    Arena scratch = {0};
    const int *welded = weld(&scratch, mesh);

    /* The edges seen so far, in one list for each starting vertex. */
    int *newest_from = filled_with_none(&scratch, mesh->vertex_count);
    int *older = filled_with_none(&scratch, edge_count);

    for (int edge = 0; edge < edge_count; edge++) {
        const int start = welded[mesh->indices[edge]];
        const int end = welded[mesh->indices[next_corner(edge)]];
        const int apex = welded[mesh->indices[next_corner(next_corner(edge))]];
        if (start == end || start == apex || end == apex)
            continue;

        for (int other = newest_from[end]; other >= 0; other = older[other]) {
            if (opposite[other] < 0 && welded[mesh->indices[next_corner(other)]] == start) {
                opposite[edge] = other;
                opposite[other] = edge;
                break;
            }
        }
        older[edge] = newest_from[start];
        newest_from[start] = edge;
    }

    arena_free(&scratch);
    return opposite;
}

uint32_t *mesh_adjacency(Arena *arena, const Mesh *mesh)
{
    uint32_t *indices = arena_alloc(arena, mesh->triangle_count, 6 * sizeof *indices);
    Arena scratch = {0};
    const int *opposite = mesh_opposite_edges(&scratch, mesh);

    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const int beyond = opposite[edge] >= 0 ? opposite[edge] : edge;
        indices[2 * edge] = mesh->indices[edge];
        indices[2 * edge + 1] = mesh->indices[next_corner(next_corner(beyond))];
    }

    arena_free(&scratch);
    return indices;
}
