#version 330 core
#extension GL_AMD_vertex_shader_layer : require
// A view and a layer for each instance, where the ARB extension or GL 4.1 is missing.
#include "layered/layers.glsl"
#include "layered/layers_inputs.glsl"

void main()
{
    gl_Layer = gl_InstanceID;
    place(gl_InstanceID, position, normal, tint);
}
