#version 330 core
#include "geometry/lattice.glsl"

layout(location = 0) in uvec2 cell;

void main()
{
    place(ivec2(cell));
}
