/* Textures for a user's samplers: from their images, or generated. */
#ifndef BENCH_USER_INPUTS_TEXTURES_H
#define BENCH_USER_INPUTS_TEXTURES_H

#include "bench/gl/texture.h"
#include "bench/user/shadertoy.h"

typedef struct Sampling {
    GLenum target; /* GL_TEXTURE_1D, _2D, _RECTANGLE, _2D_ARRAY, _3D or _CUBE_MAP */
    Filter filter;
    Wrap wrap;
    bool upside_down;
    bool srgb;
    Medium medium; /* that the texture stands for */
} Sampling;

/* An array or a volume gets one layer, and a 1D texture the bottom row. A cube map's image holds
 * its six faces, as a cross or a strip, or is a panorama; any other shape fails the stage with a
 * message that starts with `key`.
 */
Texture texture_of_image(Stage *stage, const char *key, const DeepImage *image,
                         const Sampling *sampling);

/* The medium with a size: if it has none, 256 a side, or 32 for a `solid` volume or cube map. */
Medium noise_medium(Medium medium, bool solid);

/* The same random texels each time, of that size. */
Texture texture_of_noise(Stage *stage, const Sampling *sampling);

/* Opaque black, of the medium's size or else of one texel. */
Texture texture_of_zeros(Stage *stage, const Sampling *sampling);

/* A sampler object with that filter and wrap. */
GLuint sampler_create(const Sampling *sampling);

#endif
