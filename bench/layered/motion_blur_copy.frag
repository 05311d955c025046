#version 330 core
// Returns the accumulation buffer to the screen.

uniform sampler2D sum;

out vec4 color;

void main()
{
    color = texelFetch(sum, ivec2(gl_FragCoord.xy), 0);
}
