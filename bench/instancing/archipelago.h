/* The scene of the islands workload: floating islands, each with a tree and a lawn. */
#ifndef BENCH_INSTANCING_ARCHIPELAGO_H
#define BENCH_INSTANCING_ARCHIPELAGO_H

#include "base/image.h"
#include "bench/instancing/placement.h"
#include "bench/scene/camera.h"
#include "bench/scene/mesh.h"

typedef enum IslandPart {
    PART_ROCK,
    PART_TURF,
    PART_TREE,
    PART_LEAF,
    PART_GRASS,
    PART_COUNT
} IslandPart;

enum {
    MAX_ISLANDS = 64,   /* their placements fit in the uniforms that every driver has */
    GRASS_SEEDS = 1000, /* the triangles of the turf */
    SEASONS = 4,        /* the looks of a part; islands take them in turn */
    SKIN_TEXELS = 32    /* the side of one look's texture */
};

typedef struct Archipelago {
    int island_count;
    int leaf_count;  /* on one tree */
    int blade_count; /* on one island; a multiple of GRASS_SEEDS */

    Camera camera;
    Placement islands[MAX_ISLANDS];
    Placement *leaves;       /* relative to an island */
    Mesh meshes[PART_COUNT]; /* that of the grass holds its seeds */
    Image skins;             /* SEASONS square layers for each part, one above the other */
} Archipelago;

/* Fills in the rest from the three counts. The stage's arena owns it. */
void archipelago_build(Archipelago *scene, const Stage *stage);

#endif
