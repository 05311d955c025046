#version 330 core
// A kaleidoscope: the texture and its three mirror images, each at one texel a pixel.
#include "micro/formats.glsl"

uniform Sampler lights;
uniform vec2 texel_size;
uniform float shift; // in texels

out vec4 color;

void main()
{
    vec2 uv = (gl_FragCoord.xy + shift) * texel_size;
    vec4 sum = vec4(texture(lights, uv)) + vec4(texture(lights, vec2(1.0 - uv.x, uv.y))) +
               vec4(texture(lights, vec2(uv.x, 1.0 - uv.y))) + vec4(texture(lights, 1.0 - uv));

    color = vec4(shown(sum * (vec4(0.6, 0.6, 0.6, 0.25) / full_scale)), 1.0);
}
