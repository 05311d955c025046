/* The text of a mesh file, written again in the plain form that Assimp reads without fault. It
 * would pass over a line that it does not expect, and shift every later vertex by one. */
#ifndef HARNESS_INPUT_MESHES_PLAIN_H
#define HARNESS_INPUT_MESHES_PLAIN_H

#include "harness/io/file.h"

typedef struct MeshFlaw {
    const char *cause; /* NULL if there is none */
    int line;          /* 0 if it lies in no one line */
} MeshFlaw;

/* `text` is from decode_source. Each adds the plain form to `plain`. The arena owns the flaw. */
MeshFlaw obj_make_plain(Arena *arena, const char *text, Text *plain);
MeshFlaw ply_make_plain(Arena *arena, const char *text, Text *plain);
MeshFlaw gltf_make_plain(Arena *arena, const char *text, Text *plain);

/* The same for a binary PLY file, whose `header` is such a text. */
MeshFlaw ply_binary_make_plain(Arena *arena, const char *header, Bytes data, Text *plain);

/* The first problem of a text that was read under an empty path. The list is emptied. */
MeshFlaw mesh_flaw_from(Arena *arena, Problems *problems);

#endif
