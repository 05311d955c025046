#version 330 core
// One step of the list: an emitter writes itself and a new spark, and a spark itself or nothing.

layout(points) in;
layout(points, max_vertices = 2) out;

#include "simulation/sparks.glsl"

in Stored {
    vec4 place;
    vec4 motion;
} stored[];

uniform int step_number;

out vec4 next_place;
out vec4 next_motion;

void keep(Particle particle)
{
    next_place = vec4(particle.position, particle.life);
    next_motion = vec4(particle.velocity, particle.emitter);
    EmitVertex();
}

void main()
{
    Particle particle = unpacked(stored[0].place, stored[0].motion);

    if (particle.life < 0.0) {
        keep(particle);
        keep(born(particle, step_number));
    } else if (particle.life > 1.0) {
        keep(aged(particle));
    }
}
