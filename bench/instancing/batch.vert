#version 330 core
// One copy of a mesh. `instance` holds a placement in its first three columns, then a tint.
#include "instancing/placement.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

#if FROM_UNIFORMS
uniform mat4 instance;
#elif FROM_ATTRIBUTES
layout(location = 3) in mat4 instance;
#elif FROM_CONSTANTS
layout(location = 3) in uint slot;
layout(std140) uniform Block {
    mat4 instances[BLOCK_INSTANCES];
};
#else
layout(location = 3) in vec3 vertex_tint;
#endif

uniform mat4 view_projection;

out vec3 world_normal;
flat out vec3 tint;

void main()
{
#if FROM_CONSTANTS
    mat4 instance = instances[slot];
#endif

#if FROM_VERTICES
    vec3 world_position = position;
    world_normal = normal;
    tint = vertex_tint;
#else
    vec3 world_position = place_point(mat3x4(instance), position);
    world_normal = place_normal(mat3x4(instance), normal);
    tint = instance[3].rgb;
#endif

    gl_Position = view_projection * vec4(world_position, 1.0);
}
