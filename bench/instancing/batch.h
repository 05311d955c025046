/* What instancing and asteroids share: many tinted copies of one mesh, and the ways of telling the
 * vertex shader which copy it is drawing. */
#ifndef BENCH_INSTANCING_BATCH_H
#define BENCH_INSTANCING_BATCH_H

#include "bench/gl/buffer.h"
#include "bench/instancing/placement.h"
#include "bench/scene/camera.h"
#include "bench/workload.h"

/* Four vec4s, alike as attributes, as uniforms and in a std140 block. */
typedef struct Instance {
    Placement placement;
    vec4s tint;
} Instance;

/* Where batch.vert finds an Instance. */
typedef enum InstanceSource {
    FROM_UNIFORMS,   /* set before each draw */
    FROM_ATTRIBUTES, /* a second stream that advances once an instance */
    FROM_CONSTANTS,  /* a uniform block, at the index that such a stream gives */
    FROM_VERTICES,   /* nowhere: the vertices are placed already, and carry the tint */
} InstanceSource;

enum {
    INSTANCE_LOCATION = 3, /* of the one input that each source adds to a Vertex's, or its first */
    BLOCK_INSTANCES = 256  /* fills the 16 KiB that every driver allows a uniform block */
};

typedef struct Batch {
    Mesh mesh; /* within the unit sphere */
    Instance *instances;
    int count;
    GpuMesh uploaded;
    GLuint instance_buffer;
} Batch;

typedef struct BatchProgram {
    GLuint name;
    GLint instance_location; /* for batch_draw_each */
} BatchProgram;

/* Puts the program, the depth test and back-face culling in place. */
BatchProgram batch_prepare(Stage *stage, const Camera *camera, InstanceSource source);

/* Feeds the vertex array in use an Instance for each instance, from GL_ARRAY_BUFFER. */
void attributes_of_instance(void);

/* Stores the instances as attributes of the uploaded mesh, for mesh_draw_instanced. */
void batch_attach_instances(Batch *batch);

void batch_draw_each(const Batch *batch, GLint instance_location);

uint64_t batch_triangles(const Batch *batch);

/* That the picture shows these batches and nothing else. */
void batches_check(Stage *stage, const Batch *batches, int count, const Camera *camera,
                   const Evidence *evidence);

#define BATCH_PROOF "primitive count; depth and colour against a CPU rasteriser"

#endif
