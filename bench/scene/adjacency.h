/* Which triangle lies beyond each edge of a mesh. */
#ifndef BENCH_SCENE_ADJACENCY_H
#define BENCH_SCENE_ADJACENCY_H

#include "bench/scene/mesh.h"

/* Edge e of a triangle runs from its corner e to the next. Vertices at the same position count as
 * one, so the seams of a closed shape are no border. The arena owns both results. */

/* For edge e of triangle t, at 3 * t + e: the same number for the edge that runs the other way
 * in the neighbour, or -1 on a border. */
int *mesh_opposite_edges(Arena *arena, const Mesh *mesh);

/* Six indices a triangle, for GL_TRIANGLES_ADJACENCY. Beyond a border lies the triangle's own
 * back. */
uint32_t *mesh_adjacency(Arena *arena, const Mesh *mesh);

#endif
