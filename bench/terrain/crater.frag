#version 330 core
// The change in height, which blending adds to the layer. craters.c has the same shape.

flat in ivec3 stamp;

uniform float steepness;
uniform float direction; // 1 digs and -1 fills

out vec4 change;

void main()
{
    vec2 offset = floor(gl_FragCoord.xy) - vec2(stamp.xy);
    float radius = float(stamp.z);
    float reach = min(dot(offset, offset) / (radius * radius), 1.0);
    float steps = steepness * radius * (1.0 - reach) * (1.0 - reach) * (4.0 * reach - 1.0);

    change = vec4(direction * trunc(steps) / float(STEPS_PER_UNIT));
}
