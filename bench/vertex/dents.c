#include "bench/vertex/dents.h"

#include "base/random.h"

static const float radius_squared = 0.06f;

vec4s *dents_create(Arena *arena, int shallow)
{
    const float golden_angle = 2.39996f;
    vec4s *dents = arena_alloc(arena, MAX_DENTS, sizeof *dents);
    Random random = {11};

    for (int i = 0; i < MAX_DENTS; i++) {
        const bool deep = i >= shallow;
        const float z =
            deep ? 0.99f - 0.035f * (float)((i - shallow) % 16) : random_between(&random, -1, 1);
        const float across = sqrtf(1 - z * z);
        const float angle = golden_angle * (float)i;

        dents[i] = v4(across * cosf(angle), across * sinf(angle), z, deep ? 0.09f : 0.015f);
    }
    return dents;
}

static void make_dent(Vertex *vertex, vec4s dent)
{
    const vec3s center = glms_vec3(dent);
    const vec3s offset = glms_vec3_sub(vertex->position, center);
    const float nearness = 1 - glms_vec3_norm2(offset) / radius_squared;

    if (nearness <= 0)
        return;

    const vec3s gradient = glms_vec3_scale(offset, -4 * dent.w * nearness / radius_squared);
    const vec3s kept = glms_vec3_scale(vertex->normal, 1 - glms_vec3_dot(center, gradient));

    vertex->position = vec3_along(vertex->position, center, -dent.w * nearness * nearness);
    vertex->normal =
        glms_vec3_normalize(vec3_along(kept, gradient, glms_vec3_dot(center, vertex->normal)));
}

void dents_apply(const vec4s *dents, int dent_count, const Vertex *from, Vertex *to,
                 int vertex_count)
{
    for (int i = 0; i < vertex_count; i++) {
        Vertex vertex = from[i];

        for (int dent = 0; dent < dent_count; dent++)
            make_dent(&vertex, dents[dent]);
        to[i] = vertex;
    }
}
