/* Gathers the primitives of a file into a mesh. */
#ifndef HARNESS_INPUT_MESHES_BUILDER_H
#define HARNESS_INPUT_MESHES_BUILDER_H

#include "bench/scene/mesh.h"

enum {
    MESH_MAX_PRIMITIVES = 1 << 23,
    MESH_MAX_POLYGON = 1 << 14, /* corners */
};

/* Positions stay doubles until the mesh has been centred. */
typedef struct Corner {
    double position[3];
    float normal[3]; /* zero or NaN if unknown */
    float uv[2];     /* NaN if unknown */
    float padding;   /* so that equal corners have equal bytes */
} Corner;

/* Start with only `arena` set. Of a file with several kinds of primitive, the highest is kept. */
typedef struct MeshBuilder {
    Arena *arena;
    int corners_each; /* 1 for points, 2 for lines and 3 for triangles; 0 at first */
    int left_out;
    bool is_full; /* it has passed MESH_MAX_PRIMITIVES, and takes no more */

    Corner *vertices;
    int vertex_count;
    uint32_t *indices;
    int index_count;
    int *slots; /* a hash table of the vertices, each as its index plus 1 */
    size_t slot_count;
} MeshBuilder;

Corner corner_at(const double position[3]);

/* A point, a line, or a polygon, which may be concave. Equal corners become one vertex. */
void builder_add(MeshBuilder *builder, const Corner *corners, int count);

/* Centres the mesh in the unit sphere and completes its attributes; `arena` owns it. Returns NULL,
 * or else why there is no mesh. */
const char *builder_finish(const MeshBuilder *builder, Arena *arena, Mesh *mesh);

#endif
