#version 330 core
// The volume reaches the stencil buffer alone.

out vec4 color;

void main()
{
    color = vec4(0.0);
}
