#include "bench/instancing/shapes.h"

/* Consecutive vertices round a dome. The top is a ring with no edges. */
typedef struct Ring {
    int first;
    int edges;
} Ring;

static uint32_t ring_vertex(Ring ring, int step)
{
    return ring.first + (step < ring.edges ? step : 0);
}

/* Adds a triangle for every edge of either ring, and returns the end of the indices. */
static uint32_t *stitch_rings(uint32_t *index, Ring inner, Ring outer)
{
    int inner_step = 0;
    int outer_step = 0;

    while (inner_step < inner.edges || outer_step < outer.edges) {
        const bool outer_lags =
            (2 * outer_step + 1) * inner.edges < (2 * inner_step + 1) * outer.edges;

        *index++ = ring_vertex(inner, inner_step);
        *index++ = ring_vertex(outer, outer_step);
        *index++ = outer_lags ? ring_vertex(outer, ++outer_step) : ring_vertex(inner, ++inner_step);
    }
    return index;
}

/* `outwards` runs from 0 at the top to 1 at the rim, and `around` from 0 to 1. */
static Vertex dome_vertex(float height, float outwards, float around)
{
    const float radius = (1 + height * height) / (2 * height);
    const float tilt = outwards * 2 * atanf(height);
    const float angle = around * 2 * GLM_PIf;
    const vec3s normal = v3(sinf(tilt) * sinf(angle), cosf(tilt), sinf(tilt) * cosf(angle));
    const vec3s position = vec3_along(v3(0, height - radius, 0), normal, radius);

    return (Vertex){position, normal, v2(0.5f + 0.5f * position.x, 0.5f + 0.5f * position.z)};
}

Mesh mesh_dome(Arena *arena, int triangles, float height)
{
    const int rings = (int)roundf(sqrtf((float)triangles / 5));
    Mesh mesh = mesh_create(arena, triangles + 1, triangles);
    uint32_t *index = mesh.indices;
    Ring inner = {0};
    int remaining = triangles;

    mesh.vertices[0] = dome_vertex(height, 0, 0);
    mesh.vertex_count = 1;

    /* An edge inside the dome borders two triangles. The rim takes whatever is left. */
    for (int ring = 1; ring <= rings; ring++) {
        const int edges = ring < rings ? triangles * ring / (rings * rings) : remaining;
        const Ring outer = {mesh.vertex_count, edges};

        for (int i = 0; i < edges; i++)
            mesh.vertices[mesh.vertex_count++] =
                dome_vertex(height, (float)ring / (float)rings, (float)i / (float)edges);

        index = stitch_rings(index, inner, outer);
        inner = outer;
        remaining -= 2 * edges;
    }
    return mesh;
}

Mesh mesh_faceted(Arena *arena, const Mesh *mesh)
{
    Mesh faceted = mesh_create(arena, 3 * mesh->triangle_count, mesh->triangle_count);
    int count = 0;

    for (int i = 0; i < 3 * mesh->triangle_count; i += 3) {
        const Vertex corners[] = {mesh->vertices[mesh->indices[i]],
                                  mesh->vertices[mesh->indices[i + 1]],
                                  mesh->vertices[mesh->indices[i + 2]]};
        const vec3s across =
            glms_vec3_cross(glms_vec3_sub(corners[1].position, corners[0].position),
                            glms_vec3_sub(corners[2].position, corners[0].position));

        if (glms_vec3_norm(across) < 1e-5f)
            continue;

        for (int corner = 0; corner < 3; corner++) {
            faceted.vertices[count] = corners[corner];
            faceted.vertices[count].normal = glms_vec3_normalize(across);
            faceted.indices[count] = count;
            count++;
        }
    }

    faceted.vertex_count = count;
    faceted.triangle_count = count / 3;
    return faceted;
}

vec2s sunflower_point(int index, int count)
{
    const double golden_turns = 0.3819660112501051 * index;
    const float angle = 2 * GLM_PIf * (float)(golden_turns - floor(golden_turns));
    const float radius = sqrtf(((float)index + 0.5f) / (float)count);

    return v2(radius * cosf(angle), radius * sinf(angle));
}
