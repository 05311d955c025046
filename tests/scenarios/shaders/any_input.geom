#version 330 core
// A small triangle at the first corner of each primitive, of the kind that INPUT names.

layout(INPUT) in;
layout(triangle_strip, max_vertices = 3) out;

void main()
{
    for (int i = 0; i < 3; i++) {
        gl_Position = gl_in[0].gl_Position + vec4(i & 1, i >> 1, 0.0, 0.0) * 0.15;
        EmitVertex();
    }
}
