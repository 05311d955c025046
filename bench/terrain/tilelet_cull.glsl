// The second level of culling: a tilelet's bounding box against the frustum.
#include "scene/frustum.glsl"

uniform sampler2DArray height_ranges;

// `texel` is its corner, and its quads are `step` cells a side.
bool tilelet_outside(int tile, ivec2 texel, int step)
{
    // A tile's levels lie side by side, each half as wide as the last.
    const int across = block_cells.x / TILELET_CELLS;
    ivec2 stored = texel / (TILELET_CELLS * step) + ivec2(2 * (across - across / step), 0);

    vec2 range = texelFetch(height_ranges, ivec3(stored, tile), 0).rg;
    vec2 corner = ground_position(tile, texel);
    float side = float(TILELET_CELLS * step) * cell_size;
    vec3 extent = 0.5 * vec3(side, range.y - range.x, side);

    return box_outside(vec3(corner.x, range.x, corner.y) + extent, extent);
}
