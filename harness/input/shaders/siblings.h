/* Finds the other files of a shader program by their names. */
#ifndef HARNESS_INPUT_SHADERS_SIBLINGS_H
#define HARNESS_INPUT_SHADERS_SIBLINGS_H

#include "bench/user/dialects/dialect.h"

/* The stage that a file's ending names, as .vert and .fs do; else SHADER_KINDS. */
ShaderKind shader_kind_of_ending(const char *path);

/* An existing file that is named like this one of the kind `own`, but for the word that tells the
 * stage: sea.vert for sea.frag, or sea_vs.glsl for sea_fs.glsl. NULL if there is none. */
const char *sibling_stage(Arena *arena, const char *path, ShaderKind own, ShaderKind wanted);

/* The file beside this one whose ending names that stage, if there is just one; else NULL. */
const char *sibling_only_stage(Arena *arena, const char *path, ShaderKind wanted);

/* Shadertoy's tabs, by their names: common.glsl, buffer_a.glsl and cube_a.glsl for image.glsl. */
const char *sibling_common(Arena *arena, const char *path);
const char *sibling_buffer(Arena *arena, const char *path, int buffer);

#endif
