/* With GIVEN, it draws the same picture as without only if every uniform arrived as it was given.
 * #version 100 in a comment is no version. */
#version 330 core

uniform vec2 resolution;
uniform float scalar;
uniform ivec2 whole;
uniform uint large;
uniform bool truth;
uniform mat2x3 matrix;
uniform vec2 list[3];

out vec4 color;

void main()
{
    color = vec4(gl_FragCoord.xy / resolution, 0.5, 1.0);
#if GIVEN
    if (scalar != 0.25 || whole != ivec2(-3, 7) || large != 4000000001u || !truth ||
        matrix[1] != vec3(4.0, 5.0, 6.0) || list[1] != vec2(3.0, 4.0))
        color = vec4(1.0);
#endif
}
