// The inputs of a model's vertex shader, and what it hands to scene/sunlit.frag.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

uniform mat4 view_projection;

out Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

void place_vertex(vec3 world_position, vec3 world_normal)
{
    surface.position = world_position;
    surface.normal = world_normal;
    surface.uv = uv;
    gl_Position = view_projection * vec4(world_position, 1.0);
}
