#version 330 core
// A point of the surface that the CPU has evaluated.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

uniform mat4 view_projection;

out vec3 surface_normal;

void main()
{
    surface_normal = normal;
    gl_Position = view_projection * vec4(position, 1.0);
}
