// A Placement of placement.h arrives as a mat3x4 whose columns are the rows of the transform.

vec3 place_point(mat3x4 placement, vec3 point)
{
    return vec4(point, 1.0) * placement;
}

// The result is as long as the placement's scale.
vec3 place_normal(mat3x4 placement, vec3 normal)
{
    return normal * mat3(placement);
}
