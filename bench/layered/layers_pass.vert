#version 330 core
// One view for the whole pass.
#include "layered/layers.glsl"
#include "layered/layers_inputs.glsl"

void main()
{
    place(0, position, normal, tint);
}
