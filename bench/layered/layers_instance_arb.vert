#version 410 core
#extension GL_ARB_shader_viewport_layer_array : require
// A view and a layer for each instance. The extension is not defined for versions before 4.1.
#include "layered/layers.glsl"
#include "layered/layers_inputs.glsl"

void main()
{
    gl_Layer = gl_InstanceID;
    place(gl_InstanceID, position, normal, tint);
}
