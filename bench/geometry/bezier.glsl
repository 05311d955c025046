// The sums of a bicubic patch. subdivision.c has the same for the CPU.

uniform mat4 view_projection;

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

// Writes the outputs of one point. `curve` is the patch at one v, and `rise` its derivative by v.
void place(mat4x3 curve, mat4x3 rise, float u)
{
    surface_normal = normalize(cross(curve * slope(u), rise * basis(u)));
    gl_Position = view_projection * vec4(curve * basis(u), 1.0);
}
