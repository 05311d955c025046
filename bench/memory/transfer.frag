#version 330 core
// A corner of one texture that was moved, at one texel a pixel.

uniform sampler2D moved;

out vec4 color;

void main()
{
    color = texelFetch(moved, ivec2(gl_FragCoord.xy) % textureSize(moved, 0), 0);
}
