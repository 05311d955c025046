#version 330 core
#include "geometry/lattice.glsl"
#include "geometry/lattice_patch.glsl"

layout(location = 1) in uvec2 corner;

void main()
{
    place(first_cell() + ivec2(corner));
}
