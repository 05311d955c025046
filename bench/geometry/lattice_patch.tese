#version 400 core
// One vertex of a patch. Unlike the geometry shader's, it serves all the quads that meet at it.

layout(quads, equal_spacing) in;

#include "geometry/lattice.glsl"

patch in ivec2 patch_origin;

void main()
{
    place(patch_origin + ivec2(gl_TessCoord.xy * float(PATCH_CELLS) + 0.5));
}
