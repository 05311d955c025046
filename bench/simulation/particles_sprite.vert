#version 330 core
// A point sprite for each slot of the pool. A dead spark is put where clipping removes it.
#include "simulation/particles_sprite.glsl"

uniform sampler2D places;

void main()
{
    vec4 place = texelFetch(places, ivec2(gl_VertexID % POOL_WIDTH, gl_VertexID / POOL_WIDTH), 0);
    vec4 clip = view_projection * vec4(place.xyz, 1.0);

    gl_Position = place.w > 0.0 ? clip : vec4(4.0, 4.0, 4.0, 1.0);
    gl_PointSize = 2.0 * radius_pixels;
    center_pixels = window_position(clip);
    glow = spark_glow(place.w, gl_VertexID / LONGEST_LIFE);
}
