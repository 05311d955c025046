#version 330 core
#include "gl/audit.glsl"

in vec2 uv;

out vec4 color;

void main()
{
#if FRAGMENT_LOAD
    color = vec4(churn(uv), 0.0, 0.25 + 0.5 * uv.x);
#else
    color = vec4(uv, 0.0, 0.5);
#endif
}
