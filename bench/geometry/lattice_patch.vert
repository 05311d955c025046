#version 330 core
#include "geometry/lattice_patch.glsl"

flat out ivec2 origin;

void main()
{
    origin = first_cell();
}
