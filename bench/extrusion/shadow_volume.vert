#version 330 core
// Both caps are the lit faces, moved away from the light: one a little and one far.
#include "extrusion/extrude.glsl"

layout(location = 0) in vec3 position;

uniform vec3 front_offset;
uniform vec3 back_offset;

void main()
{
    extrude(position, position + front_offset, position + back_offset);
}
