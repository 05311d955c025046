#version 330 core
// An object is an island's rock, turf or tree; or, if LEAVES is not 0, one leaf of a tree.
#include "instancing/islands.glsl"

layout(location = 2) in vec2 uv;

uniform samplerBuffer leaves;

out vec3 world_normal;
out vec3 skin_coordinates;

void main()
{
#if LEAVES
    int island = object / LEAVES;
    int leaf = object % LEAVES;
    mat3x4 twig = mat3x4(texelFetch(leaves, 3 * leaf), texelFetch(leaves, 3 * leaf + 1),
                         texelFetch(leaves, 3 * leaf + 2));
    vec3 local_position = place_point(twig, position);
    vec3 local_normal = place_normal(twig, normal);
    vec2 skin_uv = vec2(float(leaf % 11) / 10.0, uv.y);
#else
    int island = object;
    vec3 local_position = position;
    vec3 local_normal = normal;
    vec2 skin_uv = uv;
#endif

    world_normal = place_normal(islands[island], local_normal);
    skin_coordinates = vec3(skin_uv, skin_layer(island));
    gl_Position = view_projection * vec4(place_point(islands[island], local_position), 1.0);
}
