#version 430 core
// A step of the waves, its drops and its slopes at once. Slopes need the new heights of all four
// neighbours, so a group also steps a border one texel wide, and shares the results.

layout(local_size_x = GROUP_SIDE, local_size_y = GROUP_SIDE) in;

layout(binding = 0, rgba16f) restrict writeonly uniform image2D next_state;
layout(binding = 1, rg16f) restrict writeonly uniform image2D next_slopes;

uniform sampler2D state;
uniform vec4 drops[DROPS]; // x, y and radius in texels, and depth; each in a column of its own
uniform int grid;
uniform float stiffness;
uniform float slope_scale;

const int side = GROUP_SIDE + 2;

shared vec2 stepped[side * side];

// Beyond an edge, a point is its own neighbour.
vec2 state_at(ivec2 texel)
{
    return texelFetch(state, clamp(texel, 0, grid - 1), 0).rg;
}

vec2 step_at(ivec2 texel)
{
    vec2 here = state_at(texel);
    float around = state_at(texel - ivec2(1, 0)).r + state_at(texel + ivec2(1, 0)).r +
                   state_at(texel - ivec2(0, 1)).r + state_at(texel + ivec2(0, 1)).r;
    float height = 2.0 * here.r - here.g + stiffness * (around - 4.0 * here.r);

    vec2 center = vec2(texel) + 0.5;
    vec4 drop = drops[int(center.x * (float(DROPS) / float(grid)))];
    vec2 offset = (center - drop.xy) / drop.z;
    float fade = max(1.0 - dot(offset, offset), 0.0);

    // The slopes are those of the heights as they are stored.
    return unpackHalf2x16(packHalf2x16(vec2(height - drop.w * fade * fade, here.r)));
}

void main()
{
    ivec2 corner = ivec2(gl_WorkGroupID.xy) * GROUP_SIDE - 1;

    for (int i = int(gl_LocalInvocationIndex); i < side * side; i += GROUP_SIDE * GROUP_SIDE)
        stepped[i] = step_at(clamp(corner + ivec2(i % side, i / side), 0, grid - 1));
    memoryBarrierShared();
    barrier();

    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (texel.x >= grid || texel.y >= grid)
        return;

    int here = (texel.y - corner.y) * side + texel.x - corner.x;
    vec2 rise = vec2(stepped[here + 1].r - stepped[here - 1].r,
                     stepped[here - side].r - stepped[here + side].r);

    imageStore(next_state, texel, vec4(stepped[here], 0.0, 0.0));
    imageStore(next_slopes, texel, vec4(slope_scale * rise, 0.0, 0.0));
}
