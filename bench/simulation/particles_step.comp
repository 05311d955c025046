#version 430 core
// One step of the list, as in particles_step.geom. Its length is the count of an indirect draw.
#include "simulation/sparks.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std430, binding = 0) restrict readonly buffer From {
    Particle particles[];
};
layout(std430, binding = 1) restrict readonly buffer FromCommand {
    uint particle_count;
};
layout(std430, binding = 2) restrict writeonly buffer To {
    Particle next_particles[];
};
layout(std430, binding = 3) restrict buffer ToCommand {
    uint list_length;
};

#include "gl/append.glsl"

uniform int step_number;

void main()
{
    Particle particle = unpacked(vec4(0.0), vec4(0.0));

    if (gl_GlobalInvocationID.x < particle_count)
        particle = particles[gl_GlobalInvocationID.x];

    bool emits = particle.life < 0.0;
    bool survives = particle.life > 1.0;
    uint first = append(emits ? 2u : uint(survives));

    if (emits) {
        next_particles[first] = particle;
        next_particles[first + 1u] = born(particle, step_number);
    } else if (survives) {
        next_particles[first] = aged(particle);
    }
}
