#version 330 core
// A glaze, whose highlight shows how smooth the surface is.
#include "scene/lighting.glsl"

uniform vec3 albedo;
uniform vec3 halfway;

in vec3 surface_normal;

out vec4 color;

void main()
{
    vec3 normal = normalize(surface_normal);
    float gloss = pow(max(dot(normal, halfway), 0.0), 60.0);

    color = vec4(sunlit(albedo, normal) + 0.35 * gloss, 1.0);
}
