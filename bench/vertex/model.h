/* One sunlit model that a vertex shader moves, and the check against the same model as the CPU has
 * moved it. */
#ifndef BENCH_VERTEX_MODEL_H
#define BENCH_VERTEX_MODEL_H

#include "bench/gl/program.h"
#include "bench/scene/camera.h"
#include "bench/scene/mesh.h"
#include "bench/workload.h"

typedef struct ModelView {
    Camera camera;
    vec3s albedo;
} ModelView;

/* program_build for a vertex shader that includes model.glsl; the fragment shader is supplied. It
 * also turns the depth test on. */
GLuint model_program(Stage *stage, const ModelView *view, ProgramSpec spec);

/* That the frame has the depth and the shading of `moved`, which is in world space. */
void expect_model(Stage *stage, const Evidence *evidence, const ModelView *view, const Mesh *moved);

#endif
