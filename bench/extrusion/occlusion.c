#include "bench/extrusion/occlusion.h"

enum {
    CELLS = 128
};

typedef struct Ray {
    vec3s start; /* in the light's space, where every ray runs along z */
    bool *occluded;
    const struct Ray *next;
} Ray;

/* The rays, in lists by where they cross the square from -1 to 1. */
typedef struct RayGrid {
    const Ray *cells[CELLS][CELLS];
} RayGrid;

static int cell_of(float coordinate)
{
    return (int)glm_clamp((coordinate + 1) / 2 * CELLS, 0, CELLS - 1);
}

/* Twice the area of a triangle seen along z, signed. */
static float area_of(vec3s first, vec3s second, vec3s third)
{
    return (second.x - first.x) * (third.y - first.y) - (second.y - first.y) * (third.x - first.x);
}

static bool hits(vec3s start, const vec3s *corners)
{
    float rise = 0;

    for (int i = 0; i < 3; i++) {
        const float weight = area_of(start, corners[(i + 1) % 3], corners[(i + 2) % 3]);
        if (weight < 0)
            return false;
        rise += weight * (corners[i].z - start.z);
    }
    return rise > 0;
}

static void cast_shadow(const RayGrid *grid, const vec3s *corners)
{
    const vec3s low = glms_vec3_minv(corners[0], glms_vec3_minv(corners[1], corners[2]));
    const vec3s high = glms_vec3_maxv(corners[0], glms_vec3_maxv(corners[1], corners[2]));

    for (int row = cell_of(low.y); row <= cell_of(high.y); row++) {
        for (int column = cell_of(low.x); column <= cell_of(high.x); column++) {
            for (const Ray *ray = grid->cells[row][column]; ray; ray = ray->next)
                *ray->occluded |= hits(ray->start, corners);
        }
    }
}

bool *occluded_probes(Arena *arena, const Reference *reference, const Mesh *caster, vec3s direction,
                      float bias)
{
    const mat4s to_light = glms_look(v3(0, 0, 0), glms_vec3_negate(direction), v3(0, 0, 1));
    bool *occluded = arena_alloc(arena, reference->count, sizeof *occluded);
    Ray *rays = arena_alloc(arena, reference->count, sizeof *rays);
    RayGrid *grid = arena_alloc(arena, 1, sizeof *grid);

    for (int i = 0; i < reference->count; i++) {
        const Probe *probe = &reference->probes[i];
        const vec3s start =
            glms_mat4_mulv3(to_light, vec3_along(probe->surface.position, direction, bias), 1);
        if (!probe->covered || fabsf(start.x) > 1 || fabsf(start.y) > 1)
            continue;

        const Ray **cell = &grid->cells[cell_of(start.y)][cell_of(start.x)];
        rays[i] = (Ray){start, &occluded[i], *cell};
        *cell = &rays[i];
    }

    for (int triangle = 0; triangle < caster->triangle_count; triangle++) {
        vec3s corners[3];

        for (int i = 0; i < 3; i++) {
            const Vertex *vertex = &caster->vertices[caster->indices[3 * triangle + i]];
            corners[i] = glms_mat4_mulv3(to_light, vertex->position, 1);
        }
        if (area_of(corners[0], corners[1], corners[2]) > 0)
            cast_shadow(grid, corners);
    }
    return occluded;
}
