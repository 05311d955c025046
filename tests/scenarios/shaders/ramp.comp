#version 430 core

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba16f) uniform image2D result;

void main()
{
    vec2 place = (vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(result));

    imageStore(result, ivec2(gl_GlobalInvocationID.xy), vec4(place, 0.5, 1.0));
}
