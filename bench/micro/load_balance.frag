#version 330 core
#include "micro/pattern.glsl"

flat in vec2 center_phases;
flat in vec4 center_ripples;

uniform int fragment_rounds;
uniform vec2 fragment_step;

out vec4 color;

void main()
{
    // From the tile's centre to this pixel, so that no two pixels do the same sums.
    vec4 shift = ripples_of(ripple_phases(gl_FragCoord.xy) - center_phases);
    vec4 ripples = vec4(advance(center_ripples, shift.xy).xy, advance(center_ripples, shift.zw).zw);

    for (int i = 0; i < fragment_rounds; i++)
        ripples = advance(ripples, fragment_step);

    color = ripple_color(ripples);
}
