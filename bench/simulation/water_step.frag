#version 330 core
// One Verlet step of the wave equation. R is the height, and G the height a step ago.

uniform sampler2D state;
uniform float stiffness;

in vec2 uv;

out vec4 next;

void main()
{
    // Clamping at the edges makes the waves rebound from them.
    vec2 here = texture(state, uv).rg;
    float around = textureOffset(state, uv, ivec2(-1, 0)).r +
                   textureOffset(state, uv, ivec2(1, 0)).r +
                   textureOffset(state, uv, ivec2(0, -1)).r +
                   textureOffset(state, uv, ivec2(0, 1)).r;

    next = vec4(2.0 * here.r - here.g + stiffness * (around - 4.0 * here.r), here.r, 0.0, 0.0);
}
