#version 330 core
// Turns a point into one row of a bicubic patch. A whole patch would pass the limit on a geometry
// shader's output from level 3 on.

layout(points) in;
layout(triangle_strip, max_vertices = STRIP_VERTICES) out;

#include "geometry/bezier.glsl"

uniform sampler2D control_points; // a row for each teapot, with 16 texels for each patch

flat in int row_number[];

// The four control points that share a u.
mat4x3 control_column(int patch_number, int u)
{
    ivec2 first = ivec2(patch_number % TEAPOT_PATCHES * 16 + u, patch_number / TEAPOT_PATCHES);

    return mat4x3(texelFetch(control_points, first, 0).xyz,
                  texelFetch(control_points, first + ivec2(4, 0), 0).xyz,
                  texelFetch(control_points, first + ivec2(8, 0), 0).xyz,
                  texelFetch(control_points, first + ivec2(12, 0), 0).xyz);
}

void main()
{
    int patch_number = row_number[0] / CELLS;
    int row = row_number[0] % CELLS;
    float low = float(row) / float(CELLS);
    float high = float(row + 1) / float(CELLS);
    mat4x3 low_curve, low_rise, high_curve, high_rise;

    for (int u = 0; u < 4; u++) {
        mat4x3 column = control_column(patch_number, u);

        low_curve[u] = column * basis(low);
        low_rise[u] = column * slope(low);
        high_curve[u] = column * basis(high);
        high_rise[u] = column * slope(high);
    }

    // Low before high cuts each quad along the same diagonal as the indexed mesh.
    for (int i = 0; i <= CELLS; i++) {
        float u = float(i) / float(CELLS);

        place(low_curve, low_rise, u);
        EmitVertex();
        place(high_curve, high_rise, u);
        EmitVertex();
    }
}
