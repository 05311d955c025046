#version 330 core
#include "shading/finish.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

out Link {
    Varyings values;
} next;

void main()
{
    vec4 seen = view * vec4(position, 1.0);

    next.values = vary(seen.xyz, mat3(view) * normal, uv);
    gl_Position = projection * seen;
}
