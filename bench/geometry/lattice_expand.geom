#version 330 core
// Turns one point into a square patch of separate quads.

layout(points) in;
layout(triangle_strip, max_vertices = PATCH_VERTICES) out;

#include "geometry/lattice.glsl"

flat in ivec2 origin[];

void main()
{
    for (int row = 0; row < PATCH_CELLS; row++) {
        for (int column = 0; column < PATCH_CELLS; column++) {
            for (int corner = 0; corner < 4; corner++) {
                place(origin[0] + ivec2(column + (corner >> 1), row + (corner & 1)));
                EmitVertex();
            }
            EndPrimitive();
        }
    }
}
