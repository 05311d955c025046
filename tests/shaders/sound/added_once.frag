#version 430

layout(std430) readonly buffer Sums { uint first; vec2 sums[]; };

out vec4 color;

void main()
{
    if (sums[11] != vec2(1, 12))
        discard;
    color = gl_FragCoord / 32.0;
}
