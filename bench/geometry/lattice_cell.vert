#version 330 core

layout(location = 0) in uvec2 cell;

flat out ivec2 origin;

void main()
{
    origin = ivec2(cell);
}
