#version 330 core
#include "scene/lighting.glsl"

in vec3 world_normal;
in vec3 skin_coordinates;

uniform sampler2DArray skins;

out vec4 color;

void main()
{
    color = vec4(sunlit(texture(skins, skin_coordinates).rgb, normalize(world_normal)), 1.0);
}
