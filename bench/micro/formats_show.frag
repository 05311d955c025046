#version 330 core
// A patchwork of the layers, in which each has patches all over the frame.
#include "micro/formats.glsl"

uniform Sampler layers;
uniform int first_layer;

out vec4 color;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 square = pixel / PATCH_SIDE;
    int layer = first_layer + (square.x + 3 * square.y) % LAYERS;

    color = vec4(shown(vec4(texelFetch(layers, ivec3(pixel, layer), 0)) / full_scale), 1.0);
}
