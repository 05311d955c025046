#version 330 core
// Grows a blade from each point.
#include "blade.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 7) out;

flat in int blade[];
out vec3 shade;

void main()
{
    for (int corner = 0; corner < CORNERS; corner++) {
        gl_Position = blade_corner(blade[0], corner, shade);
        EmitVertex();
    }
}
