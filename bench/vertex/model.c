#include "bench/vertex/model.h"

#include "bench/check/reference.h"
#include "bench/scene/lighting.h"

GLuint model_program(Stage *stage, const ModelView *view, ProgramSpec spec)
{
    spec.fragment = "scene/sunlit.frag";

    const GLuint program = program_build(stage, &spec);
    uniform_mat4(program, "view_projection", view->camera.view_projection);
    uniform_vec3(program, "albedo", view->albedo);
    glEnable(GL_DEPTH_TEST);
    return program;
}

static vec3s shade(const Probe *probe, const void *context)
{
    const ModelView *view = context;
    return sunlit(view->albedo, probe->surface.normal);
}

void expect_model(Stage *stage, const Evidence *evidence, const ModelView *view, const Mesh *moved)
{
    Reference reference =
        reference_create(stage->arena, &view->camera, stage->width, stage->height);

    reference_mesh(&reference, moved, glms_mat4_identity());
    expect_depth(stage, &reference, evidence->depth);
    expect_shading(stage, &reference, &evidence->color, shade, view, 0.02f);
}
