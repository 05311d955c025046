#version 330 core
// An instance is a blade, and a vertex one of its corners.
#include "blade.glsl"

out vec3 shade;

void main()
{
    gl_Position = blade_corner(gl_InstanceID, gl_VertexID, shade);
}
