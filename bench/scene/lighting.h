/* lighting.glsl on the CPU, for checks and for baked colours. */
#ifndef BENCH_SCENE_LIGHTING_H
#define BENCH_SCENE_LIGHTING_H

#include "base/image.h"
#include "bench/scene/vector.h"

/* Towards the sun. */
extern const vec3s sun_direction;

vec3s sunlit(vec3s albedo, vec3s normal);

/* Pleasant colours that are easy to tell apart; any index will do. */
vec3s palette_color(int index);

/* Stores a colour, clamped to 0..1, as an opaque pixel. */
void pixel_paint(const Image *image, int x, int y, vec3s color);

#endif
