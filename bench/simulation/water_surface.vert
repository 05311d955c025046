#version 330 core
// A flat grid, raised by heights from the simulation's texture or, with UPLOADED, from a buffer.

layout(location = 0) in vec2 uv;
#if UPLOADED
layout(location = 1) in float height;
#endif

uniform sampler2D state;
uniform int grid;
uniform float height_scale;
uniform mat4 view_projection;

out vec3 position;

void main()
{
#if !UPLOADED
    float height = texelFetch(state, ivec2(uv * float(grid - 1) + 0.5), 0).r;
#endif
    position = vec3(2.0 * uv.x - 1.0, height * height_scale, 1.0 - 2.0 * uv.y);
    gl_Position = view_projection * vec4(position, 1.0);
}
