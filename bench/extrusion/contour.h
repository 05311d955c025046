/* Finds the silhouette of a rigid mesh on the CPU, and writes what grows from it as indices
 * into a doubled mesh: vertex v has its root at 2 * v and its extruded tip at 2 * v + 1. The
 * border of an open mesh is silhouette wherever its triangle faces the viewpoint. */
#ifndef BENCH_EXTRUSION_CONTOUR_H
#define BENCH_EXTRUSION_CONTOUR_H

#include "bench/scene/mesh.h"

typedef struct Contour {
    Mesh mesh;
    vec4s *planes;
    struct ContourEdge *edges; /* each once */
    int edge_count;
    uint8_t *facing; /* for each triangle, from contour_classify */
} Contour;

/* Works out all that does not depend on the viewpoint. The arena owns it. */
Contour contour_create(Arena *arena, const Mesh *mesh);

/* Room for the sides and the caps together, from any viewpoint. */
uint32_t *contour_index_room(Arena *arena, const Contour *contour);

/* Marks the triangles that face a position (w = 1) or a direction (w = 0). */
void contour_classify(const Contour *contour, vec4s viewpoint);

/* Each writes triangles that face out of the extruded volume, and returns the end of its output:
 * a quad for each silhouette edge, and a root and a tip copy of each marked triangle. */
uint32_t *contour_write_sides(const Contour *contour, uint32_t *indices);
uint32_t *contour_write_caps(const Contour *contour, uint32_t *indices);

#endif
