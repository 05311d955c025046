// The water's slopes above a point. Filtering hides how coarse the grid is.

uniform sampler2D slopes;
uniform int grid;

vec2 slope_at(vec3 position)
{
    vec2 texel = (0.5 + vec2(0.5, -0.5) * position.xz) * float(grid - 1);
    return texture(slopes, (texel + 0.5) / float(grid)).rg;
}
