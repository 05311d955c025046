#version 330 core

in vec2 uv;

out vec4 color;

void main()
{
    color = vec4(mix(vec3(0.74, 0.82, 0.88), vec3(0.2, 0.42, 0.74), uv.y), 1.0);
}
