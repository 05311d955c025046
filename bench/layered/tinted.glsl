// The colours of a tinted mesh: see tinted.h.

uniform vec4 tints[10];

vec3 albedo_of(float tint)
{
    return tints[int(tint + 0.5)].rgb;
}
