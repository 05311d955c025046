// The one sun and sky that light most scenes. lighting.c is the same model, for checks.

const vec3 sun_direction = vec3(-0.48, 0.64, 0.6);

// `normal` is a unit vector in world space.
vec3 sunlit(vec3 albedo, vec3 normal)
{
    vec3 sky = vec3(0.26, 0.29, 0.35) * (1.0 + 0.35 * normal.y);
    return albedo * (sky + vec3(0.82, 0.77, 0.68) * max(dot(normal, sun_direction), 0.0));
}
