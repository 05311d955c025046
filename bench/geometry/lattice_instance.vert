#version 330 core
#include "geometry/lattice.glsl"

layout(location = 0) in uvec2 cell;
layout(location = 1) in uvec2 corner;

void main()
{
    place(ivec2(cell + corner));
}
