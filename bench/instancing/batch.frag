#version 330 core
#include "scene/lighting.glsl"

in vec3 world_normal;
flat in vec3 tint;

out vec4 color;

void main()
{
    color = vec4(sunlit(tint, normalize(world_normal)), 1.0);
}
