/* Blythe, appendix A, example 5: per-pixel displacement mapping. The geometry shader raises each
 * base triangle to a prism of three tetrahedra, and each of their pixels casts a ray at a height
 * field. Its rival stores the same surface as a fine mesh. */
#include "bench/check/reference.h"
#include "bench/extrusion/relief.h"
#include "bench/gl/buffer.h"
#include "bench/gl/program.h"
#include "bench/gl/target.h"

typedef enum DisplacementTechnique {
    PRISMS,
    FINE_MESH,
} DisplacementTechnique;

typedef struct Displacement {
    int triangles;
    int map_width;
    DisplacementTechnique technique;

    Camera camera;
    Relief relief;
    Mesh displaced;
    GpuMesh drawn;
} Displacement;

enum {
    TRIANGLES_PER_PRISM = 3 * 4,
    UNIT_COLORS = 0,
    UNIT_HEIGHTS = 1
};

static const Choice techniques[] = {
    [PRISMS] = {"prisms", "tetrahedra from the geometry shader, and a ray for each pixel"},
    [FINE_MESH] = {"mesh", "a stored mesh with a displaced vertex at each texel"},
    {0},
};

static const Param params[] = {
    {PARAM(Displacement, triangles, PARAM_INT), .initial = 1480, .min = 192, .max = 524288,
     .help = "exactly how many the base mesh has: 2 x columns x rows"},
    {PARAM(Displacement, map_width, PARAM_INT), .initial = 384, .min = 256, .max = 2048,
     .help = "texels around the torus; the height field has half as many across"},
    {PARAM(Displacement, technique, PARAM_CHOICE), .choices = techniques,
     .help = "how the detail is drawn"},
    {0},
};

static const char *validate(const void *state)
{
    const Displacement *displacement = state;

    if (relief_rows(displacement->triangles) == 0)
        return "triangles must be 2 x columns x rows, with at least 8 rows and 1.5 to 4 times as "
               "many columns, as 360, 1480 and 4096 are";
    return NULL;
}

static GLuint prepare_prisms(Displacement *displacement, Stage *stage)
{
    const Camera *camera = &displacement->camera;
    const Relief *relief = &displacement->relief;
    const TextureSpec field = {
        .format = GL_R16,
        .width = relief->colors.width,
        .height = relief->colors.height,
        .filter = GL_LINEAR,
        .wrap = GL_REPEAT,
        .data = relief->heights,
        .data_format = GL_RED,
        .data_type = GL_FLOAT,
    };
    const ProgramSpec spec = {
        .vertex = "extrusion/displacement_prism.vert",
        .geometry = "extrusion/displacement_prism.geom",
        .fragment = "extrusion/displacement_prism.frag",
    };
    const Texture heights = texture_create(stage, &field);
    const GLuint program = program_build(stage, &spec);

    texture_bind(UNIT_HEIGHTS, &heights);
    uniform_int(program, "heights", UNIT_HEIGHTS);
    uniform_vec2(program, "map_size", v2((float)field.width, (float)field.height));
    uniform_float(program, "thickness", RELIEF_THICKNESS);
    uniform_vec3(program, "eye", camera->eye);
    uniform_float(program, "depth_at_infinity", camera->far / (camera->far - camera->near));
    displacement->drawn = mesh_upload(&relief->base);
    return program;
}

static GLuint prepare_fine_mesh(Displacement *displacement, Stage *stage)
{
    const ProgramSpec spec = {
        .vertex = "extrusion/displacement_mesh.vert",
        .fragment = "extrusion/displacement_mesh.frag",
    };

    displacement->drawn = mesh_upload(&displacement->displaced);
    return program_build(stage, &spec);
}

static void setup(void *state, Stage *stage)
{
    Displacement *displacement = state;
    Relief *relief = &displacement->relief;
    const int rows = relief_rows(displacement->triangles);
    const int columns = displacement->triangles / 2 / rows;

    displacement->camera = camera_framing(stage, v3(0.1f, 0.95f, 1), 0.98f);
    *relief = relief_create(stage->arena, columns, rows, displacement->map_width);
    displacement->displaced = relief_displaced_mesh(stage->arena, relief);
    stage->work = (Work){"base triangles", displacement->triangles};

    const GLuint program = displacement->technique == PRISMS
                               ? prepare_prisms(displacement, stage)
                               : prepare_fine_mesh(displacement, stage);
    const Texture colors = texture_from_image(stage, &relief->colors, GL_LINEAR, GL_REPEAT);

    texture_bind(UNIT_COLORS, &colors);
    uniform_int(program, "colors", UNIT_COLORS);
    uniform_mat4(program, "view_projection", displacement->camera.view_projection);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Displacement *displacement = state;
    (void)number;

    screen_begin(stage);
    mesh_draw(&displacement->drawn);
}

static vec3s shade(const Probe *probe, const void *context)
{
    return relief_color(context, probe->surface.uv);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Displacement *displacement = state;
    const int triangles = displacement->technique == PRISMS
                              ? TRIANGLES_PER_PRISM * displacement->triangles
                              : displacement->displaced.triangle_count;
    Reference reference =
        reference_create(stage->arena, &displacement->camera, stage->width, stage->height);

    stage_metric(stage, "drawn_triangles", triangles);
    expect_primitives(stage, evidence, triangles);
    reference_mesh(&reference, &displacement->displaced, glms_mat4_identity());
    expect_depth(stage, &reference, evidence->depth);

    /* Between texels, rays meet a bilinear surface where the reference has two flat triangles. */
    expect_shading(stage, &reference, &evidence->color, shade, &displacement->relief, 0.06f);
}

const Workload displacement_workload = {
    .name = "displacement",
    .summary = "Studs on a coarse torus, by rays cast through extruded prisms or as a fine mesh",
    .proof = "the triangle count; depth and colour against the CPU rasteriser's displaced mesh",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Displacement),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
};
