/* Reads users' shader files: GLSL with its includes, and Shadertoy's exports. This header is all
 * that the rest of the harness uses of the folder. What the GLSL in them means is the concern of
 * bench/user/dialects. The arena owns whatever is returned. */
#ifndef HARNESS_INPUT_SHADERS_SHADER_FILES_H
#define HARNESS_INPUT_SHADERS_SHADER_FILES_H

#include "bench/user/shadertoy.h"
#include "harness/io/json.h"

enum {
    MAX_SOURCE_BYTES = MEBIBYTE,
    MAX_EXPANDED_BYTES = 8 * MEBIBYTE,
    MAX_INCLUDE_DEPTH = 32,
    MAX_INCLUDES = 4096,
    MAX_EXPORT_BYTES = 4 * MEBIBYTE
};

/* Whether this is an existing file that holds a shader or a Shadertoy export, and no scenario. */
bool path_is_shader(const char *path);
bool path_is_shadertoy_export(const char *path);

/* The parameters of the workload `shader` that run such a file, with files named from its folder.
 * What is wrong with them shows when they are loaded. */
cJSON *shader_assumed_params(Arena *arena, const char *path);

/* Each #include is replaced by the file that it names, from the folder of the including one. Only
 * the compiler knows which side of an #if counts, so one that fails there becomes an #error. NULL
 * after a problem. */
const SourceFile *shader_file_load(Arena *arena, const char *path, Problems *problems);

typedef struct ShadertoyFile {
    const Shadertoy *shadertoy; /* NULL after a problem */
    uint64_t hash; /* of the code, the inputs and their images; not of titles, likes or views */
} ShadertoyFile;

/* An export does not hold its pictures. One that lies beside it, or in media/a there, is loaded. */
ShadertoyFile shadertoy_load(Arena *arena, const char *path, Problems *problems);

#endif
