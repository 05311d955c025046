#version 330 core
// A tinted mesh on the screen, after scene/surface.vert.
#include "scene/lighting.glsl"
#include "layered/tinted.glsl"

in Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

out vec4 color;

void main()
{
    color = vec4(sunlit(albedo_of(surface.uv.x), normalize(surface.normal)), 1.0);
}
