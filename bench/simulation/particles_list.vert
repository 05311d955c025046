#version 330 core
// Hands a particle of the list to the geometry shader.

layout(location = 0) in vec4 place;  // position and life
layout(location = 1) in vec4 motion; // velocity and emitter

out Stored {
    vec4 place;
    vec4 motion;
} stored;

void main()
{
    stored.place = place;
    stored.motion = motion;
}
