/* Patidar et al., section 3: a silhouette from triangles with adjacency. Each of its edges is drawn
 * as a fin, which outlines the shaded mesh. */
#include "bench/check/reference.h"
#include "bench/extrusion/extruder.h"
#include "bench/gl/program.h"
#include "bench/gl/target.h"
#include "bench/scene/given_mesh.h"
#include "bench/scene/lighting.h"

typedef struct Silhouette {
    int triangles;
    ExtrudeTechnique technique;
    const Mesh *mesh;

    Camera camera;
    Mesh model;
    GpuMesh body;
    GLuint body_program;
    Extruder fins;
} Silhouette;

enum {
    OBJECT_BODY,
    OBJECT_FIN
};

enum {
    PASS_BODY,
    PASS_OUTLINE
};

static const float fin_width = 0.018f;
static const vec3s albedo = {{0.28f, 0.62f, 0.90f}};
static const vec3s ink = {{1.0f, 0.78f, 0.30f}};

static const Param params[] = {
    {PARAM(Silhouette, triangles, PARAM_INT), .initial = 16384, .min = 256, .max = 2097152,
     .help = "about how many the mesh has"},
    {PARAM(Silhouette, technique, PARAM_CHOICE), .choices = extrude_techniques,
     .help = "where the silhouette is found"},
    GIVEN_MESH_PARAM(Silhouette),
    {0},
};

static void prepare_body(Silhouette *silhouette, Stage *stage)
{
    const ProgramSpec spec = {.vertex = "scene/surface.vert", .fragment = "scene/sunlit.frag"};
    const GLuint program = program_build(stage, &spec);

    uniform_mat4(program, "model", glms_mat4_identity());
    uniform_mat4(program, "view_projection", silhouette->camera.view_projection);
    uniform_vec3(program, "albedo", albedo);
    silhouette->body_program = program;
    silhouette->body = mesh_upload(&silhouette->model);
}

/* At a crease each triangle has normals of its own, along which its fins would part. */
static Mesh with_smooth_normals(Arena *arena, const Mesh *mesh)
{
    Arena scratch = {0};
    Mesh smooth = mesh_join(arena, mesh, 1);

    FOR_EACH (Vertex, vertex, smooth.vertices, smooth.vertex_count)
        vertex->normal = v3(0, 0, 0);
    mesh_complete(&scratch, &smooth);
    arena_free(&scratch);
    return smooth;
}

static void prepare_fins(Silhouette *silhouette, Stage *stage)
{
    const ExtruderSpec spec = {
        .technique = silhouette->technique,
        .viewpoint = glms_vec4(silhouette->camera.eye, 1),
        .vertex = "extrusion/silhouette.vert",
        .fragment = "extrusion/silhouette.frag",
    };
    const Mesh roots = silhouette->mesh ? with_smooth_normals(stage->arena, &silhouette->model)
                                        : silhouette->model;

    silhouette->fins = extruder_create(stage, &roots, &spec);
    uniform_mat4(silhouette->fins.program, "view_projection", silhouette->camera.view_projection);
    uniform_float(silhouette->fins.program, "fin_width", fin_width);
    uniform_vec3(silhouette->fins.program, "ink", ink);
}

static void setup(void *state, Stage *stage)
{
    Silhouette *silhouette = state;

    silhouette->camera = camera_framing(stage, v3(0.21f, 0.33f, 1), 1.03f);
    if (silhouette->mesh) {
        silhouette->model = given_mesh(stage, silhouette->mesh, 1, params, silhouette->triangles);
        given_mesh_require_facing(stage, &silhouette->model, glms_vec4(silhouette->camera.eye, 1),
                                  "camera");
    } else {
        silhouette->model = mesh_knot(stage->arena, silhouette->triangles);
    }
    if (!stage_ok(stage))
        return;

    prepare_body(silhouette, stage);
    prepare_fins(silhouette, stage);
    glEnable(GL_DEPTH_TEST);
    stage_add_pass(stage, "body");
    stage_add_pass(stage, "outline");
}

static void frame(void *state, const Stage *stage, int number)
{
    const Silhouette *silhouette = state;
    (void)number;

    stage_begin_pass(stage, PASS_BODY);
    screen_begin(stage);
    glEnable(GL_CULL_FACE);
    glUseProgram(silhouette->body_program);
    mesh_draw(&silhouette->body);

    /* Where a silhouette doubles back, its fins show their other side. */
    stage_begin_pass(stage, PASS_OUTLINE);
    glDisable(GL_CULL_FACE);
    extruder_draw(&silhouette->fins);
}

static vec4s project_fin_vertex(const Reference *reference, const Mesh *mesh, uint32_t index)
{
    const Vertex *vertex = &mesh->vertices[index / 2];
    return reference_project(
        reference, vec3_along(vertex->position, vertex->normal, index % 2 ? fin_width : 0));
}

static void reference_fins(Reference *reference, const Silhouette *silhouette, int triangles)
{
    const Mesh *mesh = &silhouette->fins.contour.mesh;
    const uint32_t *corners = silhouette->fins.indices;

    reference->object = OBJECT_FIN;
    reference->cull_back_faces = false;
    for (int i = 0; i < triangles; i++, corners += 3)
        reference_projected_triangle(reference, project_fin_vertex(reference, mesh, corners[0]),
                                     project_fin_vertex(reference, mesh, corners[1]),
                                     project_fin_vertex(reference, mesh, corners[2]));
}

static vec3s shade(const Probe *probe, const void *context)
{
    (void)context;
    return probe->object == OBJECT_FIN ? ink : sunlit(albedo, probe->surface.normal);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Silhouette *silhouette = state;
    const int fin_triangles = extruder_build(&silhouette->fins);
    Reference reference =
        reference_create(stage->arena, &silhouette->camera, stage->width, stage->height);
    Tally outline = {0};

    expect_extruded(stage, evidence, fin_triangles, silhouette->model.triangle_count);
    reference.cull_back_faces = true;
    reference_mesh(&reference, &silhouette->model, glms_mat4_identity());
    reference_fins(&reference, silhouette, fin_triangles);
    expect_depth(stage, &reference, evidence->depth);
    expect_shading(stage, &reference, &evidence->color, shade, NULL, 0.02f);

    /* The outline is a small part of the picture, and nearly all edge, so it has its own tally. */
    for (int i = 0; i < reference.count; i++) {
        const Probe *probe = &reference.probes[i];
        if (probe->object == OBJECT_FIN)
            tally_color(&outline, &evidence->color, probe->x, probe->y, ink, 0.02f);
    }
    expect_tally(stage, "probes of the outline", outline, 0.1);
}

const Workload silhouette_workload = {
    .name = "silhouette",
    .summary = "A knot outlined by fins on its silhouette edges, which are found in every frame",
    .proof = "the triangle count; depth, shading and outline against the CPU rasteriser",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Silhouette),
    .setup = setup,
    .frame = frame,
    .check = check,
};
