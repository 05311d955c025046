#version 330 core
// For a user who names no vertex shader. The outputs are in world space.

layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec2 vertex_uv;

// The prefix keeps these apart from the user's uniforms.
uniform mat4 sm4bench_view_projection;
uniform int sm4bench_columns;
uniform vec3 sm4bench_row_axis;

out vec3 position;
out vec3 normal;
out vec2 uv;
flat out int instance;

void main()
{
    // Instances stand side by side, so that none is hidden by the one before.
    int columns = sm4bench_columns;
    vec2 cell = vec2(2 * ivec2(gl_InstanceID % columns, gl_InstanceID / columns) + 1 - columns);
    vec3 offset = vec3(cell.x, 0.0, 0.0) + cell.y * sm4bench_row_axis;

    position = (vertex_position + offset) / float(columns);
    normal = vertex_normal;
    uv = vertex_uv;
    instance = gl_InstanceID;
    gl_Position = sm4bench_view_projection * vec4(position, 1.0);
}
