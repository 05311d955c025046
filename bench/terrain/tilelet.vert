#version 330 core
// Hands every tilelet to the geometry shader.

layout(location = 0) in ivec2 texel;

flat out ivec2 origin;

void main()
{
    origin = texel;
}
