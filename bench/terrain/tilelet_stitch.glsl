// A vertex on a side of a tile moves back to a multiple of that side's step, which is a power of
// two. It then meets a coarser neighbour without a crack. The order is left, right, top, bottom.

ivec2 stitched(ivec2 texel, ivec4 side_steps)
{
#if LEVELS_OF_DETAIL
    if (texel.x == 0 || texel.x == block_cells.x)
        texel.y &= -(texel.x == 0 ? side_steps.x : side_steps.y);
    else if (texel.y == 0 || texel.y == block_cells.y)
        texel.x &= -(texel.y == 0 ? side_steps.z : side_steps.w);
#endif
    return texel;
}
