#version 430 core

in vec4 glow;
out vec4 color;

void main()
{
    float fade = max(0.0, 1.0 - 2.0 * length(gl_PointCoord - 0.5));
    color = vec4(glow.rgb * glow.a * fade, 1.0);
}
