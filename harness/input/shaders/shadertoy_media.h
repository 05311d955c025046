/* The pictures that Shadertoy offers. An export has only their names. */
#ifndef HARNESS_INPUT_SHADERS_SHADERTOY_MEDIA_H
#define HARNESS_INPUT_SHADERS_SHADERTOY_MEDIA_H

#include "bench/user/shadertoy.h"
#include "harness/io/json.h"

/* What the site's file of that name is like; all zero for any other. */
Medium media_describe(const char *name);

/* The file of that name beside the export, or in media/a there; else NULL. */
const DeepImage *media_find_image(const Document *export, const char *name);

/* The same for the faces sky.jpg and sky_1.jpg to sky_5.jpg, as a strip from the top down. */
const DeepImage *media_find_cube(const Document *export, const char *name, bool flipped);

#endif
