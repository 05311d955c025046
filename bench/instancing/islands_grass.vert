#version 330 core
// Hands a corner of the turf to the geometry shader, with the transform of its island.
#include "instancing/islands.glsl"

out Seed {
    vec3 position;
    vec3 world_normal;
    mat3x4 island;
    float layer;
} seed;

void main()
{
    seed.position = position;
    seed.world_normal = place_normal(islands[object], normal);
    seed.island = islands[object];
    seed.layer = skin_layer(object);
}
