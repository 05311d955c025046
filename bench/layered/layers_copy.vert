#version 330 core
// Every transform depends on the layer, so all of them are left to the geometry shader.
#include "layered/layers_inputs.glsl"

out vec3 corner_position;
out vec3 corner_normal;
out float corner_tint;

void main()
{
    corner_position = position;
    corner_normal = normal;
    corner_tint = tint;
}
