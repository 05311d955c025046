#version 400 core
// Asks for as many quads as the geometry shader would make of this point.

layout(vertices = 1) out;

#include "geometry/even_levels.glsl"

flat in ivec2 origin[];

patch out ivec2 patch_origin;

void main()
{
    patch_origin = origin[0];
    set_even_levels(float(PATCH_CELLS));
}
