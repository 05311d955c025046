#version 330 core
// On the silhouette a normal lies across the view, so a fin along it shows its full width.
#include "extrusion/extrude.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

uniform float fin_width;

void main()
{
    extrude(position, position, position + normal * fin_width);
}
