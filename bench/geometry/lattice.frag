#version 330 core
// Light is baked into the colour map, so every technique does the same small work for a pixel.

in vec2 uv;

uniform sampler2D colors;

out vec4 color;

void main()
{
    color = texture(colors, uv);
}
