// Distances from the eye, as whole steps in RGB if ENCODED and otherwise as one float.
//
// Each 8-bit channel holds a digit of 4 bits. Blending carries nothing from one channel to the
// next, so the other 4 bits are left free for a sum of up to 17 distances.

const float steps_per_unit = float(STEPS_PER_UNIT);

vec4 store_distance(float units)
{
#if ENCODED
    float steps = min(floor(units * steps_per_unit + 0.5), 4095.0);
    vec3 leading = floor(steps * vec3(1.0 / 256.0, 1.0 / 16.0, 1.0));
    return vec4(leading - 16.0 * vec3(0.0, leading.xy), 0.0) / 255.0;
#else
    return vec4(units);
#endif
}

float load_distance(sampler2D distances)
{
    vec4 stored = texelFetch(distances, ivec2(gl_FragCoord.xy), 0);
#if ENCODED
    // The first digit would magnify any error in the conversion from 8 bits, hence the rounding.
    return dot(floor(stored.rgb * 255.0 + 0.5), vec3(256.0, 16.0, 1.0) / steps_per_unit);
#else
    return stored.r;
#endif
}
