/* A glTF file's JSON and the numbers that its accessors give: version 2, or the like parts of 1. */
#ifndef HARNESS_INPUT_MESHES_GLTF_FILE_H
#define HARNESS_INPUT_MESHES_GLTF_FILE_H

#include "harness/input/meshes/readers.h"
#include "harness/io/json.h"

typedef enum GltfList {
    GLTF_ACCESSORS,
    GLTF_BUFFERS,
    GLTF_BUFFER_VIEWS,
    GLTF_MATERIALS,
    GLTF_MESHES,
    GLTF_NODES,
    GLTF_SCENES,
    GLTF_SKINS,
    GLTF_LISTS,
} GltfList;

/* A step that fails adds a problem, and gives something empty. */
typedef struct Gltf {
    const MeshFile *file;
    Document document;
    int problems_before;
    const cJSON **items[GLTF_LISTS];
    int counts[GLTF_LISTS];
    Bytes stored;   /* in a .glb */
    Bytes *buffers; /* each is read when it is first needed */
} Gltf;

/* It refuses a file that requires an extension which would change the geometry, and is not read. */
bool gltf_open(Gltf *gltf, const MeshFile *file);
bool gltf_is_sound(const Gltf *gltf);

/* What a reference points to: -1 or NULL if it is absent, or after a problem. */
int gltf_index(const Gltf *gltf, GltfList list, const cJSON *reference);
const cJSON *gltf_item(const Gltf *gltf, GltfList list, const cJSON *reference);

/* Leaves `numbers` as they are if the value is absent. */
void gltf_vector(const Gltf *gltf, const cJSON *value, double *numbers, int count);

/* The extension's object in another, or NULL. */
const cJSON *gltf_extension(const cJSON *object, const char *name);

typedef struct Accessor {
    double *numbers; /* NULL if there is none */
    int count;
} Accessor;

/* Its elements have to have so many components. With a `count` above 0, there have to be at least
 * that many.
 */
Accessor gltf_accessor(const Gltf *gltf, Arena *arena, const cJSON *reference, int components,
                       int count);

#endif
