#version 330 core
// Sends a copy of the triangle to every layer, each under the matrices of its view. With CULLED,
// only to those whose view it may be in.

layout(triangles) in;
layout(triangle_strip, max_vertices = COPIED_VERTICES) out;

#include "layered/layers.glsl"

in vec3 corner_position[];
in vec3 corner_normal[];
in float corner_tint[];

#if CULLED
// A bit for each side of the view, and for its near plane, that a corner is outside of. The margin
// keeps rounding from deciding for a corner that lies on one. culling.c has the same test.
int planes_outside(int view, int corner)
{
    vec4 clip = transforms[view] * vec4(corner_position[corner], 1.0);
    float reach = clip.w + 1e-3;

    return int(clip.x < -reach) | int(clip.x > reach) << 1 | int(clip.y < -reach) << 2 |
           int(clip.y > reach) << 3 | int(clip.z < -reach) << 4;
}
#endif

void main()
{
    for (int view = 0; view < VIEWS; view++) {
#if CULLED
        if ((planes_outside(view, 0) & planes_outside(view, 1) & planes_outside(view, 2)) != 0)
            continue;
#endif
        for (int i = 0; i < 3; i++) {
            gl_Layer = view;
            place(view, corner_position[i], corner_normal[i], corner_tint[i]);
            EmitVertex();
        }
        EndPrimitive();
    }
}
