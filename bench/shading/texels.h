/* Square textures on the CPU, filtered as GL filters them, for a check to read. */
#ifndef BENCH_SHADING_TEXELS_H
#define BENCH_SHADING_TEXELS_H

#include "bench/gl/texture.h"
#include "bench/scene/vector.h"

typedef struct Texels {
    int size;    /* a side; a power of two */
    GLenum wrap; /* GL_REPEAT or GL_CLAMP_TO_EDGE */
    vec4s *values;
} Texels;

/* Zeroed, and owned by the arena. */
Texels texels_create(Arena *arena, int size, GLenum wrap);

/* Bilinear. */
vec4s texels_sample(const Texels *texels, vec2s uv);

/* Binds a bilinear texture of them on `unit`. Further levels, if any, are its mipmaps. */
void texels_bind(Stage *stage, int unit, GLenum format, const Texels *levels, int level_count);

#endif
