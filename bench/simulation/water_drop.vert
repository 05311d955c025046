#version 330 core
// A square about each drop, as an instanced strip of four vertices.

uniform vec4 drops[DROPS]; // x, y and radius in texels, and depth
uniform int grid;

flat out vec4 drop;

void main()
{
    vec2 corner = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;

    drop = drops[gl_InstanceID];
    gl_Position = vec4(2.0 * (drop.xy + corner * drop.z) / float(grid) - 1.0, 0.0, 1.0);
}
