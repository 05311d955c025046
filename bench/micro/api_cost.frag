#version 330 core

flat in vec3 tint;

uniform sampler2D glaze;

out vec4 color;

void main()
{
    // Alpha dims the colour under one of the two blend functions.
    color = vec4(tint * texture(glaze, vec2(0.5)).rgb, float(DIM_PERCENT) / 100.0);
}
