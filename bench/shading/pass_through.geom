#version 330 core
// Hands each triangle on unchanged, so that all it adds is the cost of having the stage.
#include "shading/finish.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in Link {
    Varyings values;
} previous[];

out Link {
    Varyings values;
} next;

void main()
{
    for (int i = 0; i < 3; i++) {
        next.values = previous[i].values;
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}
