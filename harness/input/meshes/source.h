/* What Assimp is given to read: a mesh file in its plain form, and the files that it
 * names. */
#ifndef HARNESS_INPUT_MESHES_SOURCE_H
#define HARNESS_INPUT_MESHES_SOURCE_H

#include "harness/input/meshes/plain.h"

#include <assimp/cfileio.h>

typedef struct MeshSource {
    Arena *arena;
    const char *path;
    char *plain;
    size_t size_bytes;
    MeshFlaw flaw;
} MeshSource;

/* For a file whose size has been checked. The arena owns the result. */
MeshSource mesh_source_read(Arena *arena, const char *path);

/* For aiImportFileEx. The source has to outlive that call. */
struct aiFileIO mesh_source_files(MeshSource *source);

#endif
