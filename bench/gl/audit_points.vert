#version 330 core
// A point in each cell of a grid of 16 x 12 over the frame, so that every tile has work.

out vec2 uv;

void main()
{
    uv = (vec2(gl_VertexID % 16, gl_VertexID / 16) + 0.5) / vec2(16.0, 12.0);
    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}
