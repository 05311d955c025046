#version 330 core
// One step of the pool, a texel for each slot. A pixel can neither add nor remove a particle, so a
// dead spark stays in its slot until its emitter comes round to that again.
#include "simulation/sparks.glsl"

uniform sampler2D places;
uniform sampler2D motions;
uniform vec4 nozzle_places[NOZZLES];
uniform vec4 nozzle_motions[NOZZLES];
uniform int step_number;

layout(location = 0) out vec4 next_place;
layout(location = 1) out vec4 next_motion;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    int slot = texel.y * POOL_WIDTH + texel.x;
    Particle spark = unpacked(texelFetch(places, texel, 0), texelFetch(motions, texel, 0));

    if (slot % LONGEST_LIFE == step_number % LONGEST_LIFE) {
        int number = slot / LONGEST_LIFE;
        Particle emitter =
            unpacked(nozzle_places[number % NOZZLES], nozzle_motions[number % NOZZLES]);

        emitter.emitter = float(number);
        spark = born(emitter, step_number);
    } else if (spark.life > 0.0) {
        spark = aged(spark);
    }

    next_place = vec4(spark.position, spark.life);
    next_motion = vec4(spark.velocity, spark.emitter);
}
