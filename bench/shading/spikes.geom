#version 330 core
// Replaces a triangle with the three sides of a pyramid on it. spikes.c stores the same mesh.
#include "shading/finish.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 9) out;

out Link {
    Varyings values;
} next;

void emit(vec3 position, vec3 normal)
{
    next.values = vary(position, normal, vec2(0.0));
    gl_Position = projection * vec4(position, 1.0);
    EmitVertex();
}

void emit_side(vec3 from, vec3 to, vec3 tip)
{
    vec3 normal = normalize(cross(to - from, tip - from));

    emit(from, normal);
    emit(to, normal);
    emit(tip, normal);
    EndPrimitive();
}

void main()
{
    vec3 a = gl_in[0].gl_Position.xyz;
    vec3 b = gl_in[1].gl_Position.xyz;
    vec3 c = gl_in[2].gl_Position.xyz;
    vec3 outward = cross(b - a, c - a);
    vec3 tip = (a + b + c) / 3.0 + outward * inversesqrt(length(outward));

    emit_side(a, b, tip);
    emit_side(b, c, tip);
    emit_side(c, a, tip);
}
