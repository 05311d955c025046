#version 330 core
#include "micro/integer_ops.glsl"

uniform uint keys[2 * BLOCK_ROUNDS];

out vec4 color;

uint word_of(vec4 values)
{
    uvec4 bytes = uvec4(ivec4(values) & 255);
    return bytes.x | bytes.y << 8 | bytes.z << 16 | bytes.w << 24;
}

void main()
{
    vec2 pixel = floor(gl_FragCoord.xy);
    uint left = word_of(stripes(pixel.x, pixel.y));
    uint right = word_of(stripes(pixel.y, pixel.x));

#define MIX(i) left ^= right & KEY(i, 0); right ^= left | KEY(i, 1);
#define STEP(i) MIX(i) if (ENDS_BLOCK(i)) left = left >> 8 | left << 24;
#include "micro/repeat.glsl"

    color = word_color(vec4(ivec4(uvec4(right) >> uvec4(0, 8, 16, 24)) & 255) / 255.0);
}
