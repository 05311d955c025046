#version 330 core
// Grows blades, one triangle each, on a triangle of the turf. Its number decides where they stand
// and how they look.

layout(triangles) in;
layout(triangle_strip, max_vertices = SEED_VERTICES) out;

#include "instancing/placement.glsl"

in Seed {
    vec3 position;
    vec3 world_normal;
    mat3x4 island;
    float layer;
} seed[];

uniform mat4 view_projection;

out vec3 world_normal;
out vec3 skin_coordinates;

// Four numbers from 0 to 1. Integer arithmetic gives the same ones on every driver.
vec4 next_random(inout uint state)
{
    state = (state ^ (state >> 15)) * 0x2c1b3c6du + 0x297a2d39u;

    uint bits = state ^ (state >> 16);
    return vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255.0;
}

// A blade is lit like the ground that it stands on.
void emit(vec3 position, vec2 uv)
{
    world_normal = seed[0].world_normal;
    skin_coordinates = vec3(uv, seed[0].layer);
    gl_Position = view_projection * vec4(place_point(seed[0].island, position), 1.0);
    EmitVertex();
}

void main()
{
    uint state = uint(gl_PrimitiveIDIn) * 0x9e3779b9u;

    for (int blade = 0; blade < SEED_VERTICES / 3; blade++) {
        vec4 where = next_random(state);
        vec4 shape = next_random(state) - 0.5;
        vec3 edge = mix(seed[1].position, seed[2].position, where.x);
        vec3 root = mix(seed[0].position, edge, sqrt(where.y));
        vec3 side = 0.009 * normalize(vec3(shape.x, 0.0, shape.y));
        vec3 rise = vec3(0.08 * shape.z, 0.05 + 0.06 * where.z, 0.08 * shape.w);

        emit(root - side, vec2(where.w, 0.0));
        emit(root + side, vec2(where.w, 0.0));
        emit(root + rise, vec2(where.w, 1.0));
        EndPrimitive();
    }
}
