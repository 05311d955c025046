#version 330 core
// Makes a run of dents, which may be empty, in a vertex. The result is captured or drawn.
#include "vertex/model.glsl"

layout(std140) uniform Dents {
    vec4 dents[MAX_DENTS]; // centre and depth
};
uniform int first_dent;
uniform int dent_count;

out vec3 kept_position;
out vec3 kept_normal;
out vec2 kept_uv;

const float radius_squared = 0.06;

// The normal follows the surface: it goes through the cofactors of the dent's Jacobian.
void make_dent(inout vec3 place, inout vec3 facing, vec4 dent)
{
    vec3 offset = place - dent.xyz;
    float nearness = 1.0 - dot(offset, offset) / radius_squared;

    if (nearness > 0.0) {
        vec3 gradient = offset * (-4.0 * dent.w * nearness / radius_squared);

        place -= dent.xyz * (dent.w * nearness * nearness);
        facing = normalize(facing * (1.0 - dot(dent.xyz, gradient)) + gradient * dot(dent.xyz, facing));
    }
}

void main()
{
    vec3 place = position;
    vec3 facing = normal;

    for (int i = 0; i < dent_count; i++)
        make_dent(place, facing, dents[first_dent + i]);

    kept_position = place;
    kept_normal = facing;
    kept_uv = uv;
    place_vertex(place, facing);
}
