// For a tessellation control shader: cuts the patch into that many equal cells a side.

void set_even_levels(float cells_a_side)
{
    gl_TessLevelOuter[0] = cells_a_side;
    gl_TessLevelOuter[1] = cells_a_side;
    gl_TessLevelOuter[2] = cells_a_side;
    gl_TessLevelOuter[3] = cells_a_side;
    gl_TessLevelInner[0] = cells_a_side;
    gl_TessLevelInner[1] = cells_a_side;
}
