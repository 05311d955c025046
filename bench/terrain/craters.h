/* Craters in a terrain, on the CPU. crater.frag has the same shape.
 *
 * Heights and their changes are whole multiples of a power of two. Their sums are then exact in any
 * order, so craters can be filled and dug for ever without the terrain drifting. */
#ifndef BENCH_TERRAIN_CRATERS_H
#define BENCH_TERRAIN_CRATERS_H

#include "bench/scene/terrain.h"

enum {
    CRATER_STEPS_PER_UNIT = 1 << 16
};

/* In cells. A crater is less than a tenth of the terrain across, plus rounding. */
typedef struct Crater {
    int column;
    int row;
    int radius;
} Crater;

typedef enum Earthwork {
    FILL = -1,
    DIG = 1,
} Earthwork;

/* Seeded, and owned by the arena. */
Crater *craters_scatter(Arena *arena, const Terrain *terrain, int count);

/* Rounds the heights to whole steps. */
void craters_prepare_terrain(Terrain *terrain);

/* A crater's depth in steps for each cell of its radius. */
float crater_steepness(const Terrain *terrain);

void craters_apply(Terrain *terrain, const Crater *craters, int count, Earthwork earthwork);

/* The colours of cratered.frag, a texel for each vertex of a terrain that has these craters. They
 * are opaque where it shows nothing but soil. The arena owns the image. */
Image craters_soil(Arena *arena, const Terrain *terrain, const Crater *craters, int count);

#endif
