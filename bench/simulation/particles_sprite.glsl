// What both kinds of sprite tell particles_sprite.frag.

uniform mat4 view_projection;
uniform vec2 viewport_pixels;
uniform float radius_pixels;
uniform vec4 tints[NOZZLES];
uniform float brightness;

flat out vec2 center_pixels;
flat out vec3 glow;

vec2 window_position(vec4 clip)
{
    return (clip.xy / clip.w * 0.5 + 0.5) * viewport_pixels;
}

// White at birth, then its nozzle's colour, and dimmer towards the end.
vec3 spark_glow(float life, int emitter)
{
    float heat = life / float(LONGEST_LIFE);
    vec3 color = mix(tints[emitter % NOZZLES].rgb, vec3(1.0), 0.5 * heat * heat * heat);

    return color * (min(0.2 + 2.5 * heat, 1.0) * brightness);
}
