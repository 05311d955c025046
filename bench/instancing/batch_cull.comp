#version 430 core
// Keeps the instances whose spheres touch the frustum. A mesh lies within the unit sphere.
#include "scene/frustum.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std430, binding = 0) restrict readonly buffer Instances {
    mat4 instances[];
};
layout(std430, binding = 1) restrict writeonly buffer Visible {
    mat4 visible[];
};
layout(std430, binding = 2) restrict buffer Command {
    uint vertices;
    uint list_length;
};

#include "gl/append.glsl"

void main()
{
    uint count = uint(instances.length());
    mat4 instance = instances[min(gl_GlobalInvocationID.x, count - 1u)];
    vec3 center = vec3(instance[0].w, instance[1].w, instance[2].w);

    bool kept = gl_GlobalInvocationID.x < count && !sphere_outside(center, length(instance[0].xyz));
    uint place = append(uint(kept));

    if (kept)
        visible[place] = instance;
}
