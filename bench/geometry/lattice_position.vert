#version 330 core

layout(location = 0) in vec3 position;

uniform mat4 view_projection;

out vec2 uv;

void main()
{
    uv = position.xz * 0.5 + 0.5;
    gl_Position = view_projection * vec4(position, 1.0);
}
