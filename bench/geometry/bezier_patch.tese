#version 400 core
// One point of a bicubic patch, worked out from all of its control points.

layout(quads, equal_spacing) in;

#include "geometry/bezier.glsl"

in vec3 control_point[];

void main()
{
    mat4x3 curve, rise;

    for (int u = 0; u < 4; u++) {
        mat4x3 column = mat4x3(control_point[u], control_point[u + 4], control_point[u + 8],
                               control_point[u + 12]);

        curve[u] = column * basis(gl_TessCoord.y);
        rise[u] = column * slope(gl_TessCoord.y);
    }
    place(curve, rise, gl_TessCoord.x);
}
