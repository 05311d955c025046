#version 330 core
#include "shading/finish.glsl"

in Link {
    Varyings values;
} previous;

uniform sampler2D picture;

out vec4 color;

vec3 finished(Varyings values)
{
#if FINISH == FLAT || FINISH == GOURAUD
    return values.color;
#elif FINISH == CARTOON
    float light = dot(normalize(values.normal), normalize(lamp));
    return paint * (light > 0.93 ? 1.15 : light > 0.6 ? 0.85 : light > 0.2 ? 0.58 : 0.36);
#elif FINISH == TEXTURED
    return texture(picture, values.uv).rgb;
#elif FINISH == PHONG
    return lit(values.position, normalize(values.normal));
#else
    // The map shows a mirror ball, so look where the ball's normal gives this reflection.
    vec3 ball_normal = normalize(normalize(values.reflection) + vec3(0.0, 0.0, 1.0));
    return texture(picture, ball_normal.xy * 0.5 + 0.5).rgb;
#endif
}

void main()
{
    color = vec4(finished(previous.values), 1.0);
}
