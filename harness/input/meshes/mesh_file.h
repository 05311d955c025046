/* OBJ, glTF and PLY files. */
#ifndef HARNESS_INPUT_MESHES_MESH_FILE_H
#define HARNESS_INPUT_MESHES_MESH_FILE_H

#include "bench/scene/mesh.h"
#include "harness/io/problems.h"

enum {
    MESH_MAX_FILE_MEBIBYTES = 512
};

/* All of the file's triangles as one mesh; without any, its lines; or else its points. It is
 * centred in the unit sphere and touches it. Normals and texture coordinates are made where the
 * file has none. The arena owns the mesh. NULL after a problem that names `path`. */
Mesh *mesh_load(Arena *arena, const char *path, Problems *problems);

#endif
