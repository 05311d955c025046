/* What grid, geometry-image and gs-expand share: a square lattice of positions that lives in a
 * texture, and the ways of drawing it from there. */
#ifndef BENCH_GEOMETRY_LATTICE_H
#define BENCH_GEOMETRY_LATTICE_H

#include "bench/scene/terrain.h"
#include "bench/workload.h"

#include <epoxy/gl.h>

typedef struct Lattice {
    int size;               /* vertices a side */
    Terrain terrain;        /* gives the positions, */
    const vec3s *positions; /* unless these do: a geometry image, row by row */
    Image colors;           /* stretched over the lattice */
    Camera camera;
} Lattice;

typedef enum LatticeShaders {
    LATTICE_POSITIONS, /* a vertex is a position on a terrain */
    LATTICE_FETCH,     /* a vertex is a Cell, whose position is fetched */
    LATTICE_EXPAND,    /* a point is a Cell, from which a geometry shader makes a patch of quads */
    LATTICE_INSTANCE,  /* an instance is such a patch: input 0 is its Cell, input 1 the corner */
} LatticeShaders;

typedef struct Cell {
    uint16_t column;
    uint16_t row;
} Cell;

Lattice lattice_of_terrain(Stage *stage, int size, const DeepImage *heightmap);

/* Puts program, textures and depth test in place. A patch is `patch_cells` quads a side. */
void lattice_prepare(Stage *stage, const Lattice *lattice, LatticeShaders shaders, int patch_cells);

/* side * side cells, `step` apart, row by row. */
Cell *lattice_cells(Arena *arena, int side, int step);

/* Stores cells in a new buffer that feeds `location` of the vertex array in use. */
GLuint lattice_store_cells(const Cell *cells, int count, GLuint location, bool per_instance);

/* Fills in stage->work, and checks, for every vertex as a point or every cell as two triangles. */
void lattice_declare_work(Stage *stage, const Lattice *lattice, bool triangles);
void lattice_check(Stage *stage, const Lattice *lattice, bool triangles, const Evidence *evidence);

#define LATTICE_PROOF                                                                              \
    "primitive count; depth, and how many points pass its test, against a CPU rasteriser; colour " \
    "against the surface's"

#endif
