/* What grid, geometry-image and gs-expand share: a square lattice of positions that lives in a
 * texture, and the ways of drawing it from there. */
#ifndef BENCH_GEOMETRY_LATTICE_H
#define BENCH_GEOMETRY_LATTICE_H

#include "bench/scene/terrain.h"
#include "bench/workload.h"

#include <epoxy/gl.h>

/* Vertices go to the GPU about a megabyte at a time, so that it draws one batch while the next is
 * copied, and the driver never has to find room for a second copy of the whole grid. */
enum {
    LATTICE_BATCH_BYTES = 1 << 20
};

typedef struct Lattice {
    int size;               /* vertices a side */
    Terrain terrain;        /* gives the positions, */
    const vec3s *positions; /* unless these do: a geometry image, row by row */
    Image colors;           /* stretched over the lattice */
    Camera camera;
    bool either_diagonal; /* the driver chooses how each cell is cut in two */
} Lattice;

typedef enum LatticeShaders {
    LATTICE_POSITIONS, /* a vertex is a position on a terrain */
    LATTICE_FETCH,     /* a vertex is a Cell, whose position is fetched */
    LATTICE_QUAD,      /* a point is a Cell, which a geometry shader makes a quad */

    /* A position on a terrain is the first corner of a patch of quads, which are made by: */
    LATTICE_EXPAND,     /* a geometry shader */
    LATTICE_INSTANCE,   /* an instance, whose input 1 is a Cell within the patch */
    LATTICE_TESSELLATE, /* the tessellator */
} LatticeShaders;

typedef struct Cell {
    uint16_t column;
    uint16_t row;
} Cell;

Lattice lattice_of_terrain(Stage *stage, int size, const DeepImage *heightmap);

/* Puts program, textures and depth test in place. A patch is `patch_cells` quads a side. */
void lattice_prepare(Stage *stage, const Lattice *lattice, LatticeShaders shaders, int patch_cells);

/* side * side cells, row by row. */
Cell *lattice_cells(Arena *arena, int side);

/* Stores cells in a new buffer that feeds `location` of the vertex array in use. */
void lattice_store_cells(const Cell *cells, int count, GLuint location);

/* Fills in stage->work, and checks, for every vertex as a point or every cell as two triangles. */
void lattice_declare_work(Stage *stage, const Lattice *lattice, bool triangles);
void lattice_check(Stage *stage, const Lattice *lattice, bool triangles, const Evidence *evidence);

#define LATTICE_PROOF                                                                              \
    "primitive count; depth, and how many points pass its test, against a CPU rasteriser; colour " \
    "against the surface's"

#endif
