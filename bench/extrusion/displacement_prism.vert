#version 330 core
// One upright edge of the prisms.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

uniform float thickness;
uniform mat4 view_projection;

out Edge {
    vec3 bottom;
    vec3 top;
    vec4 bottom_clip;
    vec4 top_clip;
    vec2 uv;
} edge;

void main()
{
    edge.bottom = position;
    edge.top = position + normal * thickness;
    edge.bottom_clip = view_projection * vec4(edge.bottom, 1.0);
    edge.top_clip = view_projection * vec4(edge.top, 1.0);
    edge.uv = uv;
}
