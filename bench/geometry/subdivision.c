#include "bench/geometry/subdivision.h"

/* The weights of four control points in a cubic, and in its derivative. */
typedef struct Basis {
    vec4s value;
    vec4s slope;
} Basis;

static Basis basis_at(float t)
{
    const float s = 1 - t;

    return (Basis){
        .value = v4(s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t),
        .slope = v4(-s * s, s * (s - 2 * t), t * (2 * s - t), t * t),
    };
}

/* Points are padded to four floats here, so that each step is one vector instruction. */
static inline vec4s weigh(const vec4s *points, vec4s weights)
{
    const vec4s first = glms_vec4_scale(points[0], weights.x);
    const vec4s second = glms_vec4_scale(points[1], weights.y);
    const vec4s third = glms_vec4_scale(points[2], weights.z);
    const vec4s fourth = glms_vec4_scale(points[3], weights.w);

    return glms_vec4_add(glms_vec4_add(first, second), glms_vec4_add(third, fourth));
}

/* Reduces the patch to one cubic for the whole row, which leaves three short sums a point. */
static void evaluate_row(const Subdivision *subdivision, const Patch *patch, Basis up,
                         SurfacePoint *points)
{
    vec4s curve[4];
    vec4s rise[4];

    for (int u = 0; u < 4; u++) {
        vec4s column[4];
        for (int v = 0; v < 4; v++)
            column[v] = glms_vec4(patch->points[v][u], 0);
        curve[u] = weigh(column, up.value);
        rise[u] = weigh(column, up.slope);
    }

    for (int i = 0; i <= subdivision->cells; i++) {
        const Basis along = subdivision->bases[i];
        const vec3s du = glms_vec3(weigh(curve, along.slope));
        const vec3s dv = glms_vec3(weigh(rise, along.value));

        points[i].position = glms_vec3(weigh(curve, along.value));
        points[i].normal = glms_vec3_normalize(glms_vec3_cross(du, dv));
    }
}

Subdivision subdivision_create(Arena *arena, const Patch *patches, int patch_count, int cells)
{
    const size_t point_count = (size_t)patch_count * (cells + 1) * (cells + 1);
    const Subdivision subdivision = {
        .patches = patches,
        .patch_count = patch_count,
        .cells = cells,
        .bases = arena_alloc(arena, cells + 1, sizeof(Basis)),
        .points = arena_alloc(arena, point_count, sizeof(SurfacePoint)),
        .points_bytes = point_count * sizeof(SurfacePoint),
    };

    for (int i = 0; i <= cells; i++)
        subdivision.bases[i] = basis_at((float)i / (float)cells);
    return subdivision;
}

void subdivision_evaluate(const Subdivision *subdivision)
{
    SurfacePoint *row_points = subdivision->points;

    FOR_EACH (const Patch, patch, subdivision->patches, subdivision->patch_count) {
        for (int row = 0; row <= subdivision->cells; row++) {
            evaluate_row(subdivision, patch, subdivision->bases[row], row_points);
            row_points += subdivision->cells + 1;
        }
    }
}
