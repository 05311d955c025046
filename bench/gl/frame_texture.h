/* Textures of the frame's size, in which one pass leaves its result for another. */
#ifndef BENCH_GL_FRAME_TEXTURE_H
#define BENCH_GL_FRAME_TEXTURE_H

#include "bench/gl/target.h"

/* Its contents are undefined. */
Texture frame_texture(Stage *stage, GLenum format, GLenum filter);

/* Binds the target, and copies its first attachment into an image that the arena owns. */
Image target_image(Arena *arena, const Target *target);

#endif
