/* JPEG files. */
#ifndef HARNESS_IO_JPEG_FILE_H
#define HARNESS_IO_JPEG_FILE_H

#include "base/image.h"
#include "harness/io/problems.h"

#define JPEG_SIGNATURE "\xff\xd8\xff"

/* Grey, RGB or CMYK, within the limits of a PNG. Pixels are as stored: neither a colour profile nor
 * an Exif orientation is applied. The arena owns the image. NULL after a problem. */
DeepImage *jpeg_load(Arena *arena, const char *path, Problems *problems);

#endif
