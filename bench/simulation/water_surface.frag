#version 330 core
// Looks up both maps a little aside from this pixel, and weighs them by Fresnel's term.
#include "simulation/water_slope.glsl"

uniform sampler2D reflection;
uniform sampler2D refraction;
uniform vec3 eye;
uniform vec2 bend; // texture coordinates for a slope of 1

in vec3 position;

out vec4 color;

void main()
{
    vec2 slope = slope_at(position);
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    vec2 place = gl_FragCoord.xy / vec2(textureSize(reflection, 0)) + bend * slope;

    float grazing = 1.0 - max(dot(normal, normalize(eye - position)), 0.0);
    float fresnel = 0.1 + 0.9 * grazing * grazing;

    color = vec4(mix(texture(refraction, place).rgb, texture(reflection, place).rgb, fresnel), 1.0);
}
