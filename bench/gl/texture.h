/* Textures. Pixel rows are tightly packed: the harness sets both alignments to 1. */
#ifndef BENCH_GL_TEXTURE_H
#define BENCH_GL_TEXTURE_H

#include "base/image.h"
#include "bench/gl/format.h"

#include <epoxy/gl.h>

enum {
    SETUP_UNIT = 47, /* the last of those that every driver has */
    CUBE_FACES = 6,
    ALL_LAYERS = -1
};

typedef struct TextureSpec {
    GLenum target; /* GL_TEXTURE_2D if 0; or _2D_ARRAY, _3D, _CUBE_MAP (without data), _1D (not in
                      ES) */
    GLenum format; /* sized, as GL_RGBA16F */
    int width;
    int height;
    int layers;
    GLenum filter;      /* GL_NEAREST if 0; GL_LINEAR_MIPMAP_LINEAR also generates the levels */
    GLenum wrap;        /* GL_CLAMP_TO_EDGE if 0 */
    const void *data;   /* optional; without it the contents are undefined */
    GLenum data_format; /* if 0, GL_RGBA, or what a depth format asks for */
    GLenum data_type;   /* if 0, GL_UNSIGNED_BYTE, or what a depth format asks for */
} TextureSpec;

typedef struct Texture {
    GLuint name;
    GLenum target;
    int width;
    int height;
    int layers; /* 1 for a plain texture, 6 for a cube map */
    GLenum format;
} Texture;

/* Checks the driver's limits first. It is bound on a unit kept for set-up, so what was bound
 * with texture_bind stays, and further glTex* calls reach the new texture. */
Texture texture_create(Stage *stage, const TextureSpec *spec);

/* Replaces one level of a layer, or of ALL_LAYERS alike, in a texture that is bound. */
void texture_fill(const Texture *texture, int level, int layer, TexelData given);

/* One that texture_create has made, or all zeroes. GL 3.3 cannot be asked for its target. */
Texture texture_named(GLuint name);

/* An RGBA8 texture with the pixels of `image`. */
Texture texture_from_image(Stage *stage, const Image *image, GLenum filter, GLenum wrap);

/* Binds it on a unit from 0 to 46, and leaves that unit active. */
void texture_bind(int unit, const Texture *texture);

/* Between drawing to a texture and fetching from it in a vertex shader. GL orders the two anyway,
 * but llvmpipe (Mesa 22.3) fetches while its threads are still drawing. There this waits
 * in the driver's queue. Elsewhere it does nothing, since a fence may cost a flush. */
void texture_order_before_vertex_fetch(void);

#endif
