/* Draws what is extruded from a mesh's silhouette, found anew in every frame. The workload's
 * vertex shader says where each vertex goes, by way of extrude.glsl. */
#ifndef BENCH_EXTRUSION_EXTRUDER_H
#define BENCH_EXTRUSION_EXTRUDER_H

#include "bench/extrusion/contour.h"
#include "bench/gl/buffer.h"
#include "bench/workload.h"

typedef enum ExtrudeTechnique {
    EXTRUDE_IN_SHADER,
    EXTRUDE_ON_CPU,
} ExtrudeTechnique;

extern const Choice extrude_techniques[];

typedef struct ExtruderSpec {
    ExtrudeTechnique technique;
    vec4s viewpoint; /* a position (w = 1) or a direction (w = 0) */
    bool caps;       /* close the volume at both ends */
    const char *vertex;
    const char *fragment;
} ExtruderSpec;

typedef struct Extruder {
    ExtruderSpec spec;
    Contour contour;
    uint32_t *indices;
    GLuint program;
    GpuMesh source; /* with adjacency for the shader, doubled for the CPU */
    GLuint index_buffer;
} Extruder;

/* Also declares the stage's work and its clock. */
Extruder extruder_create(Stage *stage, const Mesh *mesh, const ExtruderSpec *spec);

void extruder_draw(const Extruder *extruder);

/* Builds the extrusion on the CPU, in extruder->indices, and returns how many triangles it has. */
int extruder_build(const Extruder *extruder);

/* That the frame drew `extruded` triangles, but for a few seen edge-on, and `others` besides. */
void expect_extruded(Stage *stage, const Evidence *evidence, int extruded, int others);

#endif
