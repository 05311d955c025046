#version 330 core
// Reads a texel for each pixel and does next to no arithmetic.

uniform sampler2D source;
in vec2 uv;
out vec4 color;

void main()
{
    color = vec4(texture(source, uv).rgb + 0.25, 0.5);
}
