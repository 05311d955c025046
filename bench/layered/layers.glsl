// Takes a vertex into one of the views, in whichever stage comes last before the rasteriser.

uniform mat4 transforms[VIEWS];

#if COLORED
uniform mat3 rotations[VIEWS];

out vec3 world_normal;
out float surface_tint;
#endif

void place(int view, vec3 position, vec3 normal, float tint)
{
    gl_Position = transforms[view] * vec4(position, 1.0);
#if COLORED
    world_normal = rotations[view] * normal;
    surface_tint = tint;
#endif
}
