/* Indexed triangle meshes on the CPU, wound counter-clockwise. An arena owns each one. */
#ifndef BENCH_SCENE_MESH_H
#define BENCH_SCENE_MESH_H

#include "base/memory.h"
#include "bench/scene/vector.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Vertex {
    vec3s position;
    vec3s normal;
    vec2s uv;
} Vertex;

typedef struct Mesh {
    Vertex *vertices;
    uint32_t *indices;
    int vertex_count;
    int triangle_count;

    /* A file without triangles may give lines, whose ends the indices are; or else only points. */
    int line_count;
    int left_out; /* the file's primitives of a lower kind than those that are kept */
} Mesh;

/* The table entry for a state's `const Mesh *mesh`. The mesh may be open, or not a manifold. */
#define MESH_PARAM(State)                                                                          \
    {                                                                                              \
        PARAM(State, mesh, PARAM_MESH), .help = "your own model, in place of the built-in one"     \
    }

Mesh mesh_create(Arena *arena, int vertex_count, int triangle_count);

/* A surface over u and v from 0 to 1. Its front is the side that du x dv points to. */
typedef vec3s (*Surface)(float u, float v, const void *context);

/* 2 * columns * rows triangles on (columns + 1) * (rows + 1) vertices, row by row. */
Mesh mesh_from_surface(Arena *arena, int columns, int rows, Surface surface, const void *context);

/* The same as a memo, which its name and the bytes of its context tell from every other. */
typedef struct NamedSurface {
    const char *name;
    Surface point;
    const void *context;
    size_t context_bytes;
} NamedSurface;

Mesh mesh_from_named_surface(Arena *arena, int columns, int rows, const NamedSurface *surface);

/* Closed shapes within the unit sphere, of about that many triangles: see triangle_count. */
Mesh mesh_sphere(Arena *arena, int triangles);
Mesh mesh_torus(Arena *arena, int triangles);
Mesh mesh_knot(Arena *arena, int triangles);

/* The cube from -1 to 1, and the square from -1 to 1 that lies at y = 0 and faces up. */
Mesh mesh_box(Arena *arena);
Mesh mesh_plane(Arena *arena, int cells);

/* Moves the mesh by a rigid motion with uniform scale. */
void mesh_transform(Mesh *mesh, mat4s transform);

/* Gives unit normals, which are smooth ones in place of any that is zero or NaN, and longitude and
 * latitude in place of texture coordinates that are NaN. */
void mesh_complete(Arena *arena, Mesh *mesh);

/* One mesh that holds copies of all the parts. */
Mesh mesh_join(Arena *arena, const Mesh *parts, int count);

#endif
