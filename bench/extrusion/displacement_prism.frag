#version 330 core
// Follows the ray from a tetrahedron's front face to where it leaves, and shades the first point
// under the height field. Distances along the ray are multiples of the way from the eye.

in Ray {
    vec4 weights;
    vec4 weights_direction;
    vec3 field;
    vec3 field_direction;
} ray;

uniform sampler2D heights;
uniform sampler2D colors;
uniform vec2 map_size;
uniform float depth_at_infinity;

out vec4 color;

// The ray leaves where the first of the four weights falls to zero.
float exit_distance()
{
    vec4 distances = mix(vec4(1.0), ray.weights / max(-ray.weights_direction, 1e-6),
                         lessThan(ray.weights_direction, vec4(-1e-3)));
    return max(min(min(distances.x, distances.y), min(distances.z, distances.w)), 0.0);
}

float clearance_at(float along)
{
    vec3 point = ray.field + ray.field_direction * along;
    return point.z - textureLod(heights, point.xy, 0.0).r;
}

void main()
{
    // A step for each texel that is crossed gives the detail of a mesh with a vertex at each.
    float span = exit_distance();
    vec2 texels = abs(ray.field_direction.xy) * span * map_size;
    int steps = int(min(max(texels.x, texels.y), map_size.x)) + 1;
    float stride = span / float(steps);

    float along = 0.0;
    float clearance = clearance_at(along);
    float previous = clearance;
    for (int i = 0; i < steps && clearance > 0.0; i++) {
        along += stride;
        previous = clearance;
        clearance = clearance_at(along);
    }

    if (clearance > 0.0)
        discard;
    if (previous > 0.0)
        along += stride * clearance / (previous - clearance);

    color = textureLod(colors, ray.field.xy + ray.field_direction.xy * along, 0.0);

    // Window depth falls short of its limit in inverse proportion to the distance.
    gl_FragDepth = depth_at_infinity - (depth_at_infinity - gl_FragCoord.z) / (1.0 + along);
}
