// A sea at sunset: its height, a ray's way to it, and its colours.

#ifndef WAVES
#define WAVES 6
#endif

const vec3 eye = vec3(0.0, 1.6, 0.0);
const vec3 sun = vec3(0.287, 0.096, -0.953);

float height(vec2 place)
{
    float sum = 0.0;
    float size = 1.0;

    for (int i = 0; i < WAVES; i++) {
        vec2 way = vec2(sin(2.4 * float(i)), cos(2.4 * float(i)));
        sum += 0.12 * size * sin(dot(place, way) / size + iTime / sqrt(size));
        size *= 0.62;
    }
    return sum;
}

float march(vec3 ray)
{
    float reach = 0.0;

    for (int i = 0; i < 16; i++) {
        vec3 place = eye + reach * ray;
        reach += (place.y - height(place.xz)) / (0.15 + abs(ray.y));
    }
    return reach;
}

vec3 ray_through(vec2 pixel)
{
    return normalize(vec3((pixel - 0.5 * iResolution.xy) / iResolution.y, -1.2));
}

vec3 sky(vec3 ray)
{
    vec3 glow = vec3(1.0, 0.8, 0.5) * pow(max(dot(ray, sun), 0.0), 400.0);
    return glow + mix(vec3(0.95, 0.6, 0.4), vec3(0.2, 0.35, 0.6), sqrt(min(2.0 * abs(ray.y), 1.0)));
}

vec3 water(vec3 ray)
{
    float reach = march(ray);
    vec2 place = (eye + reach * ray).xz;
    vec2 rise = vec2(height(place + vec2(0.01, 0.0)), height(place + vec2(0.0, 0.01))) - height(place);
    vec3 normal = normalize(vec3(-rise.x, 0.01, -rise.y));
    float mirror = 0.1 + 0.9 * pow(1.0 - clamp(-dot(ray, normal), 0.0, 1.0), 3.0);
    vec3 color = mix(vec3(0.02, 0.1, 0.16), sky(reflect(ray, normal)), mirror);

    return mix(color, sky(ray), smoothstep(10.0, 120.0, reach));
}
