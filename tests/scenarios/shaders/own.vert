#version 330 core

in vec3 position;
layout(location = 1) in vec3 direction;

uniform mat4 model;
uniform mat4 view_projection;

out vec3 normal;

void main()
{
    normal = direction;
    gl_Position = view_projection * model * vec4(position, 1.0);
}
