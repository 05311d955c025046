#version 430 core
// With draw=points, there is a point for each element of the block.

struct Star {
    vec4 place;
    vec4 color;
};

layout(std430, binding = 0) readonly buffer Stars {
    Star stars[];
};

uniform mat4 view_projection;
uniform float star_size;

out vec4 glow;

void main()
{
    gl_Position = view_projection * stars[gl_VertexID].place;
    gl_PointSize = star_size;
    glow = stars[gl_VertexID].color;
    glow.a *= 3.0 / star_size;
}
