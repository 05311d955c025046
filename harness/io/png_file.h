/* PNG files. */
#ifndef HARNESS_IO_PNG_FILE_H
#define HARNESS_IO_PNG_FILE_H

#include "base/image.h"
#include "harness/io/file.h"

enum {
    PNG_MAX_SIDE = 16384,
    PNG_MAX_PIXELS = 8193 * 8193
};

/* Whether an image of any format is within those limits. If not, it adds a problem. */
bool image_size_allowed(const char *path, size_t width, size_t height, Problems *problems);

/* Any colour type and depth. Values are as stored: no gamma is applied, since they may be heights.
 * The arena owns the image. NULL after a problem that names `path`. */
DeepImage *png_load(Arena *arena, const char *path, Problems *problems);

/* Whether the whole file is a sound PNG within the limits. It holds one row at a time. */
bool png_verify(const char *path, Problems *problems);

typedef enum PngEffort {
    PNG_FAST,
    PNG_SMALL,
} PngEffort;

/* 8-bit RGB: alpha is dropped. */
Bytes png_encode(Arena *arena, const Image *image, PngEffort effort);

#endif
