/* What a shader's code shows of its purpose, in any dialect. */
#ifndef BENCH_USER_DIALECTS_TRAITS_H
#define BENCH_USER_DIALECTS_TRAITS_H

#include "bench/user/dialects/language.h"

/* Whether it names a function at which a shader starts. */
bool traits_has_entry(const char *code);

/* SHADER_FRAGMENT unless it has a word of another stage. */
ShaderKind traits_kind(const char *code);

/* Whether a vertex shader reads anything of a model. */
bool traits_reads_vertices(Arena *arena, const char *code);

bool traits_reads_normals(Arena *arena, const char *code);

/* Whether a vertex shader takes points in space through a matrix. */
bool traits_has_camera(Arena *arena, const char *code);

/* Whether it seems to have uniforms for lights or materials. */
bool traits_has_lighting(Arena *arena, const char *code);

/* Whether it reads a clock, or uses an atomic in a way that shows which invocation came first. */
bool traits_depends_on_timing(const char *code);

#endif
