#version 330 core
// One read from each texture.
#include "micro/pattern.glsl"

uniform sampler2D lights[STEPS];

out vec4 color;

void main()
{
    vec2 uv = gl_FragCoord.xy / float(TEXTURE_SIZE);
    vec3 sum = night;

#define STEP(i) sum += texture(lights[i], uv).rgb;
#include "micro/repeat.glsl"

    color = vec4(sum, 1.0);
}
