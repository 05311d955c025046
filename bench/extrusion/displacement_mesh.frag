#version 330 core

in vec2 map_uv;

uniform sampler2D colors;

out vec4 color;

void main()
{
    color = textureLod(colors, map_uv, 0.0);
}
