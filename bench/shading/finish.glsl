// What each finish works out at a vertex and hands to the fragments. Lighting is in eye space.
// finish.c has the same sums, for the check.

#define FLAT 0
#define CARTOON 1
#define TEXTURED 2
#define GOURAUD 3
#define PHONG 4
#define SPHERE_MAP 5

struct Varyings {
#if FINISH == FLAT || FINISH == GOURAUD
    vec3 color;
#elif FINISH == CARTOON
    vec3 normal;
#elif FINISH == TEXTURED
    vec2 uv;
#elif FINISH == PHONG
    vec3 position;
    vec3 normal;
#else
    vec3 reflection;
#endif
};

uniform mat4 view;
uniform mat4 projection;
uniform vec3 lamp;
uniform vec3 paint;
uniform float shininess;

vec3 lit(vec3 position, vec3 normal)
{
    vec3 to_lamp = normalize(lamp - position);
    float diffuse = max(dot(normal, to_lamp), 0.0);
    float alignment = max(dot(reflect(to_lamp, normal), normalize(position)), 0.0);

    return paint * (0.25 + 0.75 * diffuse) + 0.55 * pow(alignment, shininess);
}

Varyings vary(vec3 position, vec3 normal, vec2 uv)
{
#if FINISH == FLAT
    return Varyings(paint);
#elif FINISH == CARTOON
    return Varyings(normal);
#elif FINISH == TEXTURED
    return Varyings(uv);
#elif FINISH == GOURAUD
    return Varyings(lit(position, normal));
#elif FINISH == PHONG
    return Varyings(position, normal);
#else
    return Varyings(reflect(normalize(position), normal));
#endif
}
