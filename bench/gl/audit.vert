#version 330 core
#include "gl/audit.glsl"

out vec2 uv;

void main()
{
    uv = churn(vec2(gl_VertexID & 1023, gl_VertexID >> 10) * 0.01 + 0.1);
    gl_Position = vec4(uv * 0.9, 0.0, 1.0);
}
