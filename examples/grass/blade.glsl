// A meadow in which each blade follows from its number, so that nothing has to be stored.

uniform mat4 view_projection;
uniform float blade_width;

const int CORNERS = 7; // of a blade's strip: three pairs and the tip

float chance(int blade, int draw)
{
    uint bits = uint(blade) * 747796405u + uint(draw) * 2891336453u;
    bits = (bits ^ bits >> 15) * 2246822519u;
    bits = (bits ^ bits >> 13) * 3266489917u;
    return float(bits >> 8) / 16777216.0;
}

vec4 blade_corner(int blade, int corner, out vec3 color)
{
    float around = 6.2832 * chance(blade, 0);
    vec2 root = 1.05 * sqrt(chance(blade, 1)) * vec2(cos(around), sin(around));
    float lush = 0.5 + 0.5 * sin(7.0 * root.x + 2.0) * sin(6.0 * root.y);
    float height = (0.07 + 0.09 * lush) * (0.7 + 0.6 * chance(blade, 2));
    float facing = 6.2832 * chance(blade, 3);
    vec2 across = vec2(cos(facing), sin(facing));

    float up = float(corner / 2) / 3.0;
    float side = (float(corner % 2) - 0.5) * (1.0 - up * up) * 0.004 * blade_width;
    vec2 lean = (vec2(0.45, 0.15) + 0.5 * vec2(-across.y, across.x)) * up * up * height;
    vec2 place = root + side * across + lean;
    float ground = 0.07 * sin(3.0 * root.x) * cos(2.5 * root.y) - 0.1;

    vec3 tip = mix(vec3(0.80, 0.78, 0.30), vec3(0.35, 0.75, 0.22), lush);
    color = mix(vec3(0.03, 0.14, 0.04), tip * (0.75 + 0.35 * chance(blade, 4)), up);
    return view_projection * vec4(place.x, ground + up * height, place.y, 1.0);
}
