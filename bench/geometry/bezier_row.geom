#version 330 core
// Turns a point into one row of a bicubic patch. A whole patch would pass the limit on a geometry
// shader's output from level 3 on.

layout(points) in;
layout(triangle_strip, max_vertices = STRIP_VERTICES) out;

uniform sampler2D control_points; // a row of 16 for each patch
uniform mat4 view_projection;

flat in int row_number[];

out vec3 surface_normal;

// The weights of four control points in a cubic.
vec4 basis(float t)
{
    float s = 1.0 - t;
    return vec4(s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t);
}

// The same for a third of its derivative.
vec4 slope(float t)
{
    float s = 1.0 - t;
    return vec4(-s * s, s * (s - 2.0 * t), t * (2.0 * s - t), t * t);
}

// The four control points that share a u.
mat4x3 control_column(int patch_number, int u)
{
    return mat4x3(texelFetch(control_points, ivec2(u, patch_number), 0).xyz,
                  texelFetch(control_points, ivec2(u + 4, patch_number), 0).xyz,
                  texelFetch(control_points, ivec2(u + 8, patch_number), 0).xyz,
                  texelFetch(control_points, ivec2(u + 12, patch_number), 0).xyz);
}

// `curve` is the patch at one v, and `rise` is its derivative by v.
void emit(mat4x3 curve, mat4x3 rise, float u)
{
    surface_normal = normalize(cross(curve * slope(u), rise * basis(u)));
    gl_Position = view_projection * vec4(curve * basis(u), 1.0);
    EmitVertex();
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

        emit(low_curve, low_rise, u);
        emit(high_curve, high_rise, u);
    }
}
