#version 330 core
// Without integers: a word is four bytes from 0 to 1, and an operation is a look-up for each.
#include "micro/integer_ops.glsl"

uniform sampler2D table;
uniform vec4 keys[2 * BLOCK_ROUNDS];

out vec4 color;

const int AND = 0;
const int OR = 1;
const int XOR = 2;

vec4 operate(vec4 first, int operation, vec4 second)
{
    vec4 u = first * (255.0 / 256.0) + 0.5 / 256.0;
    vec4 v = second * (255.0 / 256.0) + 0.5 / 256.0;

    return vec4(textureLod(table, vec2(u.x, v.x), 0.0)[operation],
                textureLod(table, vec2(u.y, v.y), 0.0)[operation],
                textureLod(table, vec2(u.z, v.z), 0.0)[operation],
                textureLod(table, vec2(u.w, v.w), 0.0)[operation]);
}

vec4 word_of(vec4 values)
{
    return fract(values * (1.0 / 256.0)) * (256.0 / 255.0);
}

void main()
{
    vec2 pixel = floor(gl_FragCoord.xy);
    vec4 left = word_of(stripes(pixel.x, pixel.y));
    vec4 right = word_of(stripes(pixel.y, pixel.x));

#define MIX_LEFT(i) left = operate(left, XOR, operate(right, AND, KEY(i, 0)));
#define MIX_RIGHT(i) right = operate(right, XOR, operate(left, OR, KEY(i, 1)));
#define STEP(i) MIX_LEFT(i) MIX_RIGHT(i) if (ENDS_BLOCK(i)) left = left.yzwx;
#include "micro/repeat.glsl"

    color = word_color(right);
}
