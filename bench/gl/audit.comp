#version 430 core
// The arithmetic of audit.frag, for as many invocations as a frame has pixels.
#include "gl/audit.glsl"

layout(local_size_x = GROUP_SIDE, local_size_y = GROUP_SIDE) in;

layout(std430, binding = 0) writeonly buffer Results {
    uint results[];
};

void main()
{
    uvec2 size = gl_NumWorkGroups.xy * gl_WorkGroupSize.xy;
    uvec2 place = gl_GlobalInvocationID.xy;

    results[place.y * size.x + place.x] = packSnorm2x16(churn(vec2(place) / vec2(size)));
}
