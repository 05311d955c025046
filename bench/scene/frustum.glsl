// The planes of the view's frustum, with unit normals that point inwards.

uniform vec4 planes[6];

// `extent` reaches from the centre to a corner.
bool box_outside(vec3 center, vec3 extent)
{
    float clearance = 0.0;

    for (int i = 0; i < 6; i++)
        clearance = min(clearance,
                        dot(planes[i], vec4(center, 1.0)) + dot(abs(planes[i].xyz), extent));
    return clearance < 0.0;
}

bool sphere_outside(vec3 center, float radius)
{
    float clearance = 0.0;

    for (int i = 0; i < 6; i++)
        clearance = min(clearance, dot(planes[i], vec4(center, 1.0)) + radius);
    return clearance < 0.0;
}
