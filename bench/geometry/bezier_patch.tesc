#version 400 core
// Hands the control points on, and asks for the same cells as the other techniques make.

layout(vertices = 16) out;

#include "geometry/even_levels.glsl"

in vec3 stored_point[];

out vec3 control_point[];

void main()
{
    control_point[gl_InvocationID] = stored_point[gl_InvocationID];
    if (gl_InvocationID == 0)
        set_even_levels(float(CELLS));
}
