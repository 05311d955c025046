#version 330 core
// A kaleidoscope: the picture and its three mirror images, each at one texel a pixel. Every sample
// is from a layer of its own, unless LAYER_STEP is 0.
#include "micro/formats.glsl"

uniform Sampler lights;
uniform int first_layer;
uniform vec2 texel_size;
uniform float shift; // in texels

out vec4 color;

vec4 sampled(float u, float v, int index)
{
    return vec4(texture(lights, vec3(u, v, first_layer + LAYER_STEP * index)));
}

void main()
{
    vec2 uv = (gl_FragCoord.xy + shift) * texel_size;
    vec4 sum = vec4(0.0);

    for (int i = 0; i < LAYERS; i += 4)
        sum += sampled(uv.x, uv.y, i) + sampled(1.0 - uv.x, uv.y, i + 1) +
               sampled(uv.x, 1.0 - uv.y, i + 2) + sampled(1.0 - uv.x, 1.0 - uv.y, i + 3);

    color = vec4(shown(sum * (vec4(2.4, 2.4, 2.4, 1.0) / (full_scale * float(LAYERS)))), 1.0);
}
