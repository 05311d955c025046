/* Where an instance is. placement.glsl reads it in a shader. */
#ifndef BENCH_INSTANCING_PLACEMENT_H
#define BENCH_INSTANCING_PLACEMENT_H

#include "bench/scene/vector.h"

enum {
    PLACEMENT_ROWS = 3
};

/* A rigid motion with uniform scale, less the last row of its matrix, which never changes. */
typedef struct Placement {
    vec4s rows[PLACEMENT_ROWS];
} Placement;

/* Turns y to the unit vector `up`, and z as near to `forward` as that allows. */
static inline Placement placement_facing(vec3s position, vec3s up, vec3s forward, float scale)
{
    const vec3s x = glms_vec3_scale_as(glms_vec3_cross(up, forward), scale);
    const vec3s y = glms_vec3_scale(up, scale);
    const vec3s z = glms_vec3_cross(x, up);

    return (Placement){{v4(x.x, y.x, z.x, position.x), v4(x.y, y.y, z.y, position.y),
                        v4(x.z, y.z, z.z, position.z)}};
}

static inline mat4s placement_matrix(const Placement *placement)
{
    const vec4s *rows = placement->rows;
    return glms_mat4_transpose((mat4s){.col = {rows[0], rows[1], rows[2], v4(0, 0, 0, 1)}});
}

#endif
