#version 330 core
// Stretches a tile over its part of the screen. Whole numbers choose the same texel on any driver.

uniform sampler2D colors;
uniform vec2 frame_size;

out vec4 color;

void main()
{
    ivec2 tile_pixels = (ivec2(frame_size) + SIDE - 1) / SIDE;

    color = texelFetch(colors, ivec2(gl_FragCoord.xy) % tile_pixels * SIZE / tile_pixels, 0);
}
