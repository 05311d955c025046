/* Shapes and layouts that the instancing workloads build their scenes from. */
#ifndef BENCH_INSTANCING_SHAPES_H
#define BENCH_INSTANCING_SHAPES_H

#include "bench/scene/mesh.h"

/* A spherical cap of exactly that many triangles, 3 or more, of about equal area. Its rim is the
 * unit circle at y = 0, and its top lies at `height`, which is above 0 and at most 1. */
Mesh mesh_dome(Arena *arena, int triangles, float height);

/* A copy in which every triangle has its own vertices and normal. Those with no area go. */
Mesh mesh_faceted(Arena *arena, const Mesh *mesh);

/* One of `count` points that fill the unit disc evenly, from the centre outwards. */
vec2s sunflower_point(int index, int count);

#endif
