/* OBJ, glTF and PLY files, read by Assimp. */
#ifndef HARNESS_INPUT_MESHES_MESH_FILE_H
#define HARNESS_INPUT_MESHES_MESH_FILE_H

#include "bench/scene/mesh.h"
#include "harness/io/problems.h"

enum {
    MESH_MAX_FILE_MEBIBYTES = 512,
    MESH_MAX_TRIANGLES = 1 << 23
};

/* All of the file's triangles as one mesh, centred in the unit sphere and touching it. Normals and
 * texture coordinates are made where the file has none. The arena owns the mesh. NULL after a
 * problem that names `path`. It forks, so call it before opening a GL context. */
Mesh *mesh_load(Arena *arena, const char *path, Problems *problems);

#endif
