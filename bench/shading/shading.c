/* Marroquim and Maximo, section V, A to E: one model in each of the tutorial's finishes. */
#include "bench/gl/buffer.h"
#include "bench/gl/target.h"
#include "bench/scene/teapot.h"
#include "bench/shading/finish.h"

typedef struct Shading {
    int triangles;
    bool geometry_shader;
    FinishKind technique;

    Finish finish;
    Mesh mesh;
    GpuMesh stored;
} Shading;

static const Choice techniques[] = {
    [FINISH_FLAT] = {"flat", "one colour, unlit"},
    [FINISH_CARTOON] = {"cartoon", "four shades, chosen for each pixel"},
    [FINISH_TEXTURED] = {"textured", "one bilinear texture, unlit"},
    [FINISH_GOURAUD] = {"gouraud", "lit at each vertex"},
    [FINISH_PHONG] = {"phong", "the same light at each pixel"},
    [FINISH_SPHERE_MAP] = {"sphere-map", "a mirror, whose surroundings come from a texture"},
    {0},
};

static const Param params[] = {
    {PARAM(Shading, triangles, PARAM_INT), .initial = 4000, .min = 500, .max = 1000000,
     .help = "about how many the model has"},
    {PARAM(Shading, geometry_shader, PARAM_BOOL),
     .help = "whether triangles pass through a geometry shader that changes nothing"},
    {PARAM(Shading, technique, PARAM_CHOICE), .choices = techniques, .initial = FINISH_PHONG,
     .help = "how the surface gets its colour"},
    {0},
};

static void setup(void *state, Stage *stage)
{
    Shading *shading = state;
    const Camera camera = camera_framing(stage, v3(0.2f, 0.4f, 1), 0.8f);

    shading->finish = finish_prepare(stage, shading->technique, &camera, "shading/finish.vert",
                                     shading->geometry_shader ? "shading/pass_through.geom" : NULL);
    shading->mesh = mesh_teapot(stage->arena, shading->triangles);
    shading->stored = mesh_upload(&shading->mesh);
    stage->work = (Work){"triangles", shading->mesh.triangle_count};
}

static void frame(void *state, const Stage *stage, int number)
{
    const Shading *shading = state;
    (void)number;

    screen_begin(stage);
    mesh_draw(&shading->stored);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Shading *shading = state;
    finish_check(stage, &shading->finish, &shading->mesh, evidence);
}

const Workload shading_workload = {
    .name = "shading",
    .summary = "A teapot in six finishes, with or without a pass-through geometry shader",
    .proof = FINISH_PROOF,
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Shading),
    .setup = setup,
    .frame = frame,
    .check = check,
};
