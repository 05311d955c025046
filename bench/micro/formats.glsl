// The types for a format's NUMBERS. Integer formats hold 0 to 255 where the others hold 0 to 1.

#if NUMBERS == 0
#define Texel vec4
#define Sampler sampler2DArray
#elif NUMBERS == 1
#define Texel uvec4
#define Sampler usampler2DArray
#else
#define Texel ivec4
#define Sampler isampler2DArray
#endif

const float full_scale = NUMBERS == 0 ? 1.0 : 255.0;

// Every channel that the format has takes part, so that none can go unread.
vec3 shown(vec4 value)
{
#if CHANNELS == 1
    return value.r * vec3(1.0, 0.7, 0.35);
#elif CHANNELS == 2
    return value.rgg;
#else
    return value.rgb * value.a;
#endif
}
