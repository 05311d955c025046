// The life of a spark. sparks.c is the same model, for the first state and the check.

struct Particle {
    vec3 position;
    float life; // steps left; 0 once dead, and -1 for an emitter
    vec3 velocity;
    float emitter;
};

const float step_seconds = 1.0 / 30.0;
const float gravity = 5.0;
const float drag = 0.992;
const float bounce = 0.45;
const float spread = 0.55;

Particle unpacked(vec4 place, vec4 motion)
{
    return Particle(place.xyz, place.w, motion.xyz, motion.w);
}

uint scramble(uint bits)
{
    bits = (bits ^ (bits >> 16)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 13)) * 0x297a2d39u;
    return bits ^ (bits >> 16);
}

Particle born(Particle emitter, int step_number)
{
    uint first = scramble(uint(emitter.emitter) * 1024u + uint(step_number));
    uint second = scramble(first);
    vec3 in_cube = vec3(uvec3(first, first >> 10, first >> 20) & 1023u);
    float speed = spread * sqrt(float((second >> 16) + 1u) / 65536.0);
    uint lives = uint(LONGEST_LIFE - SHORTEST_LIFE + 1);
    Particle spark = emitter;

    spark.velocity += normalize(in_cube - 511.5) * speed;
    spark.position += spark.velocity * (step_seconds * float((second >> 8) & 255u) / 256.0);
    spark.life = float(uint(SHORTEST_LIFE) + (second & 255u) % lives);
    return spark;
}

Particle aged(Particle spark)
{
    spark.velocity *= drag;
    spark.velocity.y -= gravity * step_seconds;
    spark.position += spark.velocity * step_seconds;
    if (spark.position.y < 0.0) {
        spark.position.y *= -bounce;
        spark.velocity.y *= -bounce;
    }
    spark.life -= 1.0;
    return spark;
}
