#version 430 core
// Follows each star of a galaxy along its orbit. Inner stars go faster, which winds up the arms.

layout(local_size_x = 64) in;

struct Star {
    vec4 place;
    vec4 color;
};

layout(std430, binding = 0) writeonly buffer Stars {
    Star stars[];
};

float chance(uint star, uint draw)
{
    uint bits = star * 747796405u + draw * 2891336453u;
    bits = (bits ^ bits >> 15) * 2246822519u;
    bits = (bits ^ bits >> 13) * 3266489917u;
    return float(bits >> 8) / 16777216.0;
}

// Between -1 and 1, and most often near 0.
float scatter(uint star, uint draw)
{
    return (chance(star, draw) + chance(star, draw + 1u) + chance(star, draw + 2u)) / 1.5 - 1.0;
}

void main()
{
    uint star = gl_GlobalInvocationID.x;
    float radius = 0.02 + 1.15 * pow(chance(star, 0u), 1.2);
    float angle = 2.0944 * float(star % 3u) + 1.1 * scatter(star, 1u);
    vec2 place = radius * vec2(cos(angle), sin(angle));

    for (int step = 0; step < 32; step++) {
        vec2 along = vec2(-place.y, place.x) / (radius + 0.35);
        place = radius * normalize(place + 0.11 * along);
    }

    vec3 spread = vec3(scatter(star, 4u), scatter(star, 7u), scatter(star, 10u));
    vec3 tint = mix(vec3(1.0, 0.6, 0.25), vec3(0.3, 0.55, 1.0), smoothstep(0.05, 0.6, radius));
    stars[star].place = vec4(vec3(place.x, 0.0, place.y) + 0.07 * spread, 1.0);
    stars[star].color = vec4(tint, min(1.0, 25000.0 / float(stars.length())));
}
