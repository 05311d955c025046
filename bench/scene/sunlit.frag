#version 330 core
#include "scene/lighting.glsl"

in Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

uniform vec3 albedo;

out vec4 color;

void main()
{
    color = vec4(sunlit(albedo, normalize(surface.normal)), 1.0);
}
