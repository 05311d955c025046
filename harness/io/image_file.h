/* A user's image: a PNG or a JPEG, told apart by its content. */
#ifndef HARNESS_IO_IMAGE_FILE_H
#define HARNESS_IO_IMAGE_FILE_H

#include "base/image.h"
#include "harness/io/problems.h"

/* The arena owns the image. NULL after a problem that names `path`. */
DeepImage *image_load(Arena *arena, const char *path, Problems *problems);

/* Whether image_load would succeed. */
bool image_verify(const char *path, Problems *problems);

#endif
