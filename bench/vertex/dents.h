/* Dents in a ball of radius 1. Each acts on the shape that the earlier ones left, so a shape can be
 * had only by keeping it, or by making all of its dents again. deformable.vert has the same. */
#ifndef BENCH_VERTEX_DENTS_H
#define BENCH_VERTEX_DENTS_H

#include "bench/scene/mesh.h"

enum {
    MAX_DENTS = 1024 /* the 16 KiB that GL 3.3 promises a uniform block */
};

/* MAX_DENTS dents, owned by the arena: a unit vector to the centre of each, and its depth. The
 * first `shallow` lie all over the ball. The rest are deep, and on the side that faces +z. */
vec4s *dents_create(Arena *arena, int shallow);

/* Writes the vertices `from`, with these dents made in them, to `to`, which may be the same. */
void dents_apply(const vec4s *dents, int dent_count, const Vertex *from, Vertex *to,
                 int vertex_count);

#endif
