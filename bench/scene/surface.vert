#version 330 core
// A mesh under a rigid motion with uniform scale. The outputs are in world space.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

uniform mat4 model;
uniform mat4 view_projection;

out Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

void main()
{
    vec4 world = model * vec4(position, 1.0);

    surface.position = world.xyz;
    surface.normal = mat3(model) * normal;
    surface.uv = uv;
    gl_Position = view_projection * world;
}
