#version 330 core
// A point is a blade.

flat out int blade;

void main()
{
    blade = gl_VertexID;
}
