/* Shadertoy's JSON, as its site exports it and as its API gives it. */
#ifndef HARNESS_INPUT_SHADERS_SHADERTOY_FILE_H
#define HARNESS_INPUT_SHADERS_SHADERTOY_FILE_H

#include "harness/input/shaders/shader_files.h"

/* Whether a JSON text is meant as an export, sound or not, and not as a scenario. */
bool shadertoy_is_export(const char *text);

/* As shadertoy_load, for the text of the file at `path`. */
ShadertoyFile shadertoy_parse(Arena *arena, const char *path, const char *text, Problems *problems);

#endif
