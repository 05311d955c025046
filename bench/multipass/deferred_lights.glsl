// Blinn-Phong under point lights that fade to nothing at `reach`, so BRANCHING changes no pixel.

uniform vec4 light_positions[MAX_LIGHTS];
uniform vec4 light_colors[MAX_LIGHTS];
uniform int light_count;
uniform float reach;
uniform vec3 eye;

vec3 lit(vec3 albedo, vec3 position, vec3 normal)
{
    vec3 to_eye = normalize(eye - position);
    vec3 sum = 0.2 * albedo;

    for (int i = 0; i < light_count; i++) {
        vec3 offset = light_positions[i].xyz - position;
        float fade = 1.0 - dot(offset, offset) / (reach * reach);
#if BRANCHING
        if (fade <= 0.0 || dot(normal, offset) <= 0.0)
            continue;
#endif
        vec3 to_light = normalize(offset);
        float gloss = pow(max(dot(normal, normalize(to_light + to_eye)), 0.0), 40.0);

        fade = max(fade, 0.0);
        sum += light_colors[i].rgb * (albedo + 0.5 * gloss) *
               (fade * fade * max(dot(normal, to_light), 0.0));
    }
    return sum;
}
