struct Lamp { vec3 tint; float power; };

uniform Lamp lamps[2];
layout(std140, row_major) uniform Block { float list[2]; mat2x3 matrix; bool truth; };
uniform samplerCube sky; // each face has its column and row in the cross as its colour

flat in int sound;
out vec4 color;

bool is_face(vec3 way, vec2 place)
{
    return distance(3.0 * texture(sky, way).xy, place) < 0.1;
}

void main()
{
    if (sound == 0 || lamps[1].tint != vec3(1, 2, 3) || lamps[0].power + lamps[1].power != 8.0 ||
        list[1] != 6.0 || matrix[1] != vec3(4, 5, 6) || !truth ||
        !is_face(vec3(1, 0, 0), vec2(2, 1)) || !is_face(vec3(0, 1, 0), vec2(1, 2)))
        discard;
    color = gl_FragCoord / 32.0;
}
