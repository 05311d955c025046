#version 330 core
// Sends a copy of the triangle to every layer, each under the matrices of its view.

layout(triangles) in;
layout(triangle_strip, max_vertices = COPIED_VERTICES) out;

#include "layered/layers.glsl"

in vec3 corner_position[];
in vec3 corner_normal[];
in float corner_tint[];

void main()
{
    for (int view = 0; view < VIEWS; view++) {
        for (int i = 0; i < 3; i++) {
            gl_Layer = view;
            place(view, corner_position[i], corner_normal[i], corner_tint[i]);
            EmitVertex();
        }
        EndPrimitive();
    }
}
