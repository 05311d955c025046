/* Buffers, vertex arrays and meshes on the GPU. Whatever is created is left bound. */
#ifndef BENCH_GL_BUFFER_H
#define BENCH_GL_BUFFER_H

#include "bench/scene/mesh.h"

#include <epoxy/gl.h>

/* An element buffer attaches to the vertex array in use, so create that first. */
GLuint buffer_create(GLenum target, size_t size_bytes, const void *data, GLenum usage);

/* Replaces the contents of a buffer without waiting for draws that still read the old ones. */
void buffer_stream(GLenum target, GLuint buffer, size_t size_bytes, const void *data);

/* A copy of the start of a buffer, owned by the arena. It goes through a staging buffer, since a
 * driver may move a buffer that the CPU reads to system memory. It unbinds both copy targets. */
void *buffer_read(Arena *arena, GLuint buffer, size_t size_bytes);

GLuint vertex_array_create(void);

typedef struct Attribute {
    GLuint location;
    int components;
    GLenum integer_type; /* for an integer input of the shader; 0 for floats */
    size_t stride_bytes;
    size_t offset_bytes;
    bool per_instance;
} Attribute;

/* Feeds an input of the vertex array in use from the buffer bound to GL_ARRAY_BUFFER. */
void attribute_enable(const Attribute *attribute);

/* Enables the fields of Vertex: position at location 0, normal at 1 and uv at 2. */
void attributes_of_vertex(void);

typedef struct GpuMesh {
    GLuint vertex_array;
    GLenum mode;
    int index_count;
} GpuMesh;

/* Indexed triangles with attributes_of_vertex. The caller may add attributes from location 3. */
GpuMesh mesh_upload(const Mesh *mesh);

/* The same as GL_TRIANGLES_ADJACENCY, with the indices of mesh_adjacency. */
GpuMesh mesh_upload_adjacency(const Mesh *mesh, const uint32_t *adjacency);

void mesh_draw(const GpuMesh *mesh);
void mesh_draw_instanced(const GpuMesh *mesh, int instances);

#endif
