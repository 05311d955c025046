/* Two ways to cull a tile's tilelets on the GPU and make triangles of the rest. */
#ifndef BENCH_TERRAIN_TILELETS_H
#define BENCH_TERRAIN_TILELETS_H

#include "bench/terrain/tiling.h"

/* A point for each tilelet, which the geometry shader expands. */
typedef struct TileletPoints {
    GLuint vertex_arrays[TILING_MOST_LEVELS];
    GLint tile_location;
    GLint step_location;
    GLint side_steps_location;
    GLint crossing_location;
} TileletPoints;

/* Leaves its program in use, for tilelet_points_draw. */
TileletPoints tilelet_points_create(Stage *stage, const Tiling *tiling, bool culled);
void tilelet_points_draw(const TileletPoints *points, const Tiling *tiling, TileGroup group);

typedef struct TileletList {
    GLuint tiles;
    GLuint tilelets;
    GLuint command;
    GLuint vertex_array;
} TileletList;

/* A compute shader lists the tilelets, as the instances of an indirect draw. Each group has its
 * own buffers, so that neither waits for the other's draw. */
typedef struct TileletInstances {
    GLuint cull_program;
    GLuint draw_program;
    GLint crossing_location;
    struct ListedTile *listed;
    TileletList lists[TILE_GROUPS];
} TileletInstances;

/* The tiles have been culled once. It needs OpenGL 4.3. */
TileletInstances tilelet_instances_create(Stage *stage, const Tiling *tiling);
void tilelet_instances_draw(const TileletInstances *instances, const Tiling *tiling,
                            TileGroup group);

/* How many the last frame drew. */
uint64_t tilelet_instances_count(const TileletInstances *instances);

#endif
