/* Vectors and matrices: cglm's by-value interface, and a few shorthands. */
#ifndef BENCH_SCENE_VECTOR_H
#define BENCH_SCENE_VECTOR_H

#define CGLM_ALL_UNALIGNED
#define CGLM_USE_ANONYMOUS_STRUCT 1
#include <cglm/struct.h>

static inline vec2s v2(float x, float y)
{
    return (vec2s){{x, y}};
}

static inline vec3s v3(float x, float y, float z)
{
    return (vec3s){{x, y, z}};
}

static inline vec4s v4(float x, float y, float z, float w)
{
    return (vec4s){{x, y, z, w}};
}

/* start + direction * distance */
static inline vec3s vec3_along(vec3s start, vec3s direction, float distance)
{
    return glms_vec3_add(start, glms_vec3_scale(direction, distance));
}

/* Scales, then turns about `axis`, then moves to `position`. */
static inline mat4s mat4_place(vec3s position, vec3s axis, float radians, float scale)
{
    return glms_scale_uni(glms_rotate(glms_translate_make(position), radians, axis), scale);
}

#endif
