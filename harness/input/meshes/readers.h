/* A reader for each format of mesh file. */
#ifndef HARNESS_INPUT_MESHES_READERS_H
#define HARNESS_INPUT_MESHES_READERS_H

#include "harness/input/meshes/builder.h"
#include "harness/io/file.h"

/* A reader stops at its first problem. The builder's arena owns what it allocates. */
typedef struct MeshFile {
    const char *path;
    Bytes bytes;
    MeshBuilder *builder;
    Problems *problems;
} MeshFile;

bool obj_read(const MeshFile *file);
bool ply_read(const MeshFile *file);
bool gltf_read(const MeshFile *file);

#endif
