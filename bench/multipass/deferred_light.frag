#version 330 core
// Lights each pixel once, from what deferred_store.frag left.
#include "multipass/deferred_lights.glsl"

uniform sampler2D albedos;
uniform sampler2D positions;
uniform sampler2D normals;

out vec4 color;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 albedo = texelFetch(albedos, pixel, 0).rgb;
    vec3 position = texelFetch(positions, pixel, 0).xyz;
    vec3 normal = texelFetch(normals, pixel, 0).xyz;

    // Rounding to half floats changes the length, which the highlight's power would magnify.
    color = vec4(lit(albedo, position, normalize(normal)), 1.0);
}
