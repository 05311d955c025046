#version 330 core
#include "micro/pattern.glsl"

layout(location = 0) in vec2 tile_center;

uniform vec2 viewport_size;
uniform int vertex_rounds;
uniform vec2 vertex_step;

flat out vec2 center_phases;
flat out vec4 center_ripples;

void main()
{
    vec2 phases = ripple_phases(tile_center);
    vec4 ripples = ripples_of(phases);

    for (int i = 0; i < vertex_rounds; i++)
        ripples = advance(ripples, vertex_step);

    center_phases = phases;
    center_ripples = ripples;
    gl_Position = vec4(2.0 * tile_center / viewport_size - 1.0, 0.0, 1.0);
}
