#version 330 core
#include "scene/lighting.glsl"
#include "layered/tinted.glsl"

in vec3 world_normal;
in float surface_tint;

out vec4 color;

void main()
{
    color = vec4(sunlit(albedo_of(surface_tint), normalize(world_normal)), 1.0);
}
