// For the vertex shader of an extrusion, which calls extrude() with the two ends of its vertex.

uniform mat4 view_projection;

#if IN_SHADER

out Ends {
    vec3 position;
    vec4 root;
    vec4 tip;
} ends;

void extrude(vec3 position, vec3 root, vec3 tip)
{
    ends.position = position;
    ends.root = view_projection * vec4(root, 1.0);
    ends.tip = view_projection * vec4(tip, 1.0);
}

#else

// Each vertex is stored twice, and the CPU's indices pick the end.
void extrude(vec3 position, vec3 root, vec3 tip)
{
    gl_Position = view_projection * vec4((gl_VertexID & 1) == 0 ? root : tip, 1.0);
}

#endif
