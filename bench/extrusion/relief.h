/* The scene of `displacement`: a coarse torus, and maps of the studs that stand on it. */
#ifndef BENCH_EXTRUSION_RELIEF_H
#define BENCH_EXTRUSION_RELIEF_H

#include "base/image.h"
#include "bench/scene/mesh.h"

/* How far along the normal a height of 1 lies. */
#define RELIEF_THICKNESS 0.09f

typedef struct Relief {
    /* The corners of its triangles are not wound but sorted, in one order over the whole torus.
     * Neighbouring prisms then split the side that they share along the same diagonal. */
    Mesh base;
    int columns;
    int rows;

    Image colors;   /* sunlit; both maps have its size, and repeat */
    float *heights; /* between 0 and 1 */
} Relief;

/* The rows of a well-shaped torus of exactly that many triangles, or 0 if there is none. */
int relief_rows(int triangles);

/* The maps are half as high as they are wide. The arena owns everything. */
Relief relief_create(Arena *arena, int columns, int rows, int map_width);

/* The surface that rays meet in the prisms, as a mesh with a vertex at each texel. It has no
 * normals. */
Mesh relief_displaced_mesh(Arena *arena, const Relief *relief);

/* The colour map, filtered bilinearly. */
vec3s relief_color(const Relief *relief, vec2s uv);

#endif
