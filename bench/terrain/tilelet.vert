#version 330 core
// The second level of culling: labels a tilelet whose bounding box lies outside the frustum.
#include "terrain/blocks.glsl"

layout(location = 0) in ivec2 texel;

flat out ivec2 origin;

#if TWO_LEVEL
uniform int tile;
uniform bool tile_crosses_frustum;
uniform vec4 planes[6];
uniform sampler2DArray height_ranges;

flat out int culled;

bool outside_frustum()
{
    vec2 range = texelFetch(height_ranges, ivec3(texel / TILELET_CELLS, tile), 0).rg;
    vec2 corner = ground_position(tile, texel);
    float side = float(TILELET_CELLS) * cell_size;
    vec3 extent = 0.5 * vec3(side, range.y - range.x, side);
    vec4 center = vec4(vec3(corner.x, range.x, corner.y) + extent, 1.0);
    float clearance = 0.0;

    for (int i = 0; i < 6; i++)
        clearance = min(clearance, dot(planes[i], center) + dot(abs(planes[i].xyz), extent));
    return clearance < 0.0;
}
#endif

void main()
{
    origin = texel;
#if TWO_LEVEL
    culled = int(tile_crosses_frustum && outside_frustum());
#endif
}
