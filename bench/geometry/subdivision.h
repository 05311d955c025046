/* Bicubic patches, evaluated on the CPU at the corners of a regular grid of cells. */
#ifndef BENCH_GEOMETRY_SUBDIVISION_H
#define BENCH_GEOMETRY_SUBDIVISION_H

#include "bench/scene/teapot.h"

typedef struct SurfacePoint {
    vec3s position;
    vec3s normal;
} SurfacePoint;

typedef struct Subdivision {
    const Patch *patches;
    int patch_count;
    int cells;           /* along a side of a patch */
    struct Basis *bases; /* at each step along it */

    SurfacePoint *points; /* patch after patch, and row by row */
    size_t points_bytes;
} Subdivision;

/* The arena owns it, and `patches` has to outlive it. */
Subdivision subdivision_create(Arena *arena, const Patch *patches, int patch_count, int cells);

/* Works out all the points. */
void subdivision_evaluate(const Subdivision *subdivision);

#endif
