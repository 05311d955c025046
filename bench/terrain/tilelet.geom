#version 330 core
// Turns a point into a tilelet, a strip for each row of quads; or into nothing.

layout(points) in;
layout(triangle_strip, max_vertices = TILELET_VERTICES) out;

// Strips that share a vertex each work it out, in copies of the loop that must round alike.
invariant gl_Position;

#include "terrain/blocks_place.glsl"

uniform int tile;

flat in ivec2 origin[];
#if TWO_LEVEL
flat in int culled[];
#endif

void main()
{
#if TWO_LEVEL
    if (culled[0] != 0)
        return;
#endif

    for (int row = 0; row < TILELET_CELLS; row++) {
        for (int i = 0; i < 2 * (TILELET_CELLS + 1); i++) {
            place(tile, origin[0] + ivec2(i >> 1, row + (i & 1)));
            EmitVertex();
        }
        EndPrimitive();
    }
}
