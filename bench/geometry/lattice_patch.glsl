// A patch is given as the position of its first corner on the terrain.

layout(location = 0) in vec3 first_corner;

uniform float cells; // along a side of the lattice

ivec2 first_cell()
{
    return ivec2((first_corner.xz * 0.5 + 0.5) * cells + 0.5);
}
