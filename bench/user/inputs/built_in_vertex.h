/* The built-in vertex shader, made to match the stage after it. It needs no GL. */
#ifndef BENCH_USER_INPUTS_BUILT_IN_VERTEX_H
#define BENCH_USER_INPUTS_BUILT_IN_VERTEX_H

#include "bench/user/dialects/dialect.h"

typedef struct BuiltInVertex {
    SourceFile file;
    Names guessed; /* "feed.NAME=uv", for each vec2 of unknown name */
} BuiltInVertex;

/* `reader` is from dialect_translate, for a stage of that kind. `feed` and `pass` are as for
 * family_find. An input that it knows no value for is not written. */
BuiltInVertex built_in_vertex(Arena *arena, const SourceFile *reader, ShaderKind kind, Family feed,
                              const char *pass);

#endif
