#version 330 core
// Raises a triangle to a prism, and draws that as three tetrahedra. Within a tetrahedron the height
// field's space (u, v, height) is an affine image of the world, so a ray stays straight in it.

layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out;

in Edge {
    vec3 bottom;
    vec3 top;
    vec4 bottom_clip;
    vec4 top_clip;
    vec2 uv;
} edges[];

uniform vec3 eye;

// A point, and the way from the eye to it: as weights of the four corners, and in the field.
out Ray {
    vec4 weights;
    vec4 weights_direction;
    vec3 field;
    vec3 field_direction;
} ray;

struct Corner {
    vec3 position;
    vec4 clip;
    vec3 field;
};

Corner bottom(int index)
{
    return Corner(edges[index].bottom, edges[index].bottom_clip, vec3(edges[index].uv, 0.0));
}

Corner top(int index)
{
    return Corner(edges[index].top, edges[index].top_clip, vec3(edges[index].uv, 1.0));
}

void emit(Corner corner, vec4 weights, vec4 eye_weights, vec3 eye_field)
{
    gl_Position = corner.clip;
    ray.weights = weights;
    ray.weights_direction = weights - eye_weights;
    ray.field = corner.field;
    ray.field_direction = corner.field - eye_field;
    EmitVertex();
}

void emit_tetrahedron(Corner a, Corner b, Corner c, Corner d)
{
    // The strip faces outwards only if d lies behind the triangle abc.
    vec3 normal = cross(b.position - a.position, c.position - a.position);
    if (dot(normal, d.position - a.position) > 0.0) {
        Corner swapped = a;
        a = b;
        b = swapped;
    }

    mat3 to_world = mat3(a.position - d.position, b.position - d.position, c.position - d.position);
    mat3 to_field = mat3(a.field - d.field, b.field - d.field, c.field - d.field);
    vec3 local_eye = inverse(to_world) * (eye - d.position);
    vec4 eye_weights = vec4(local_eye, 1.0 - local_eye.x - local_eye.y - local_eye.z);
    vec3 eye_field = d.field + to_field * local_eye;

    emit(a, vec4(1.0, 0.0, 0.0, 0.0), eye_weights, eye_field);
    emit(b, vec4(0.0, 1.0, 0.0, 0.0), eye_weights, eye_field);
    emit(c, vec4(0.0, 0.0, 1.0, 0.0), eye_weights, eye_field);
    emit(d, vec4(0.0, 0.0, 0.0, 1.0), eye_weights, eye_field);
    emit(a, vec4(1.0, 0.0, 0.0, 0.0), eye_weights, eye_field);
    emit(b, vec4(0.0, 1.0, 0.0, 0.0), eye_weights, eye_field);
    EndPrimitive();
}

void main()
{
    emit_tetrahedron(bottom(0), bottom(1), bottom(2), top(2));
    emit_tetrahedron(bottom(0), bottom(1), top(1), top(2));
    emit_tetrahedron(bottom(0), top(0), top(1), top(2));
}
