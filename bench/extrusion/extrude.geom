#version 330 core
// A triangle that faces the viewpoint grows a quad on each edge whose other triangle does not.
// Inputs 0, 2 and 4 are its corners, and each odd one lies beyond the edge between two of them.

layout(triangles_adjacency) in;
#if CAPS
layout(triangle_strip, max_vertices = 18) out;
#else
layout(triangle_strip, max_vertices = 12) out;
#endif

in Ends {
    vec3 position;
    vec4 root;
    vec4 tip;
} ends[];

uniform vec4 viewpoint;

bool faces_viewpoint(vec3 first, vec3 second, vec3 third)
{
    return dot(cross(second - first, third - first), viewpoint.xyz - first * viewpoint.w) > 0.0;
}

void emit(vec4 position)
{
    gl_Position = position;
    EmitVertex();
}

void emit_side_if_silhouette(int start, int beyond, int end)
{
    if (faces_viewpoint(ends[start].position, ends[beyond].position, ends[end].position))
        return;

    emit(ends[start].root);
    emit(ends[start].tip);
    emit(ends[end].root);
    emit(ends[end].tip);
    EndPrimitive();
}

void emit_cap(vec4 first, vec4 second, vec4 third)
{
    emit(first);
    emit(second);
    emit(third);
    EndPrimitive();
}

void main()
{
    if (!faces_viewpoint(ends[0].position, ends[2].position, ends[4].position))
        return;

    emit_side_if_silhouette(0, 1, 2);
    emit_side_if_silhouette(2, 3, 4);
    emit_side_if_silhouette(4, 5, 0);
#if CAPS
    emit_cap(ends[0].root, ends[2].root, ends[4].root);
    emit_cap(ends[4].tip, ends[2].tip, ends[0].tip);
#endif
}
