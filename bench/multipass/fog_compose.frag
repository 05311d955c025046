#version 330 core
// Turns thickness into colour and opacity, to be blended over the solids or mixed with them here.
#include "multipass/fog_distance.glsl"

uniform sampler2D ramp;
uniform sampler2D sums;
uniform sampler2D front_sums;
uniform sampler2D solid_colors;

out vec4 color;

vec4 fog_of(float thickness)
{
    float texel = thickness * float(RAMP_TEXELS_PER_UNIT) + 0.5;
    return texture(ramp, vec2(texel / float(RAMP_TEXELS), 0.5));
}

void main()
{
#if ENCODED
    color = fog_of(load_distance(sums) - load_distance(front_sums));
#else
    vec4 fog = fog_of(load_distance(sums));
    vec3 solid = texelFetch(solid_colors, ivec2(gl_FragCoord.xy), 0).rgb;
    color = vec4(mix(solid, fog.rgb, fog.a), 1.0);
#endif
}
