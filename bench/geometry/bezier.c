/* Patidar et al., figure 1: a teapot drawn from the control points of its bicubic patches.
 * Each level halves the cells, so a patch becomes 2^level rows of 2^level quads. */
#include "bench/check/reference.h"
#include "bench/gl/buffer.h"
#include "bench/gl/program.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "bench/scene/lighting.h"
#include "bench/scene/teapot.h"

enum {
    /* A row of level 7 would be more than GL 3.3 lets a geometry shader emit. */
    MAX_LEVEL = 6,
    MAX_CELLS = 1 << MAX_LEVEL,
    UNIT_CONTROL_POINTS = 0
};

typedef enum BezierTechnique {
    GEOMETRY_SHADER,
    ON_CPU,
    STORED,
} BezierTechnique;

/* The weights of four control points in a cubic, and in its derivative. */
typedef struct Basis {
    vec4s value;
    vec4s slope;
} Basis;

typedef struct SurfacePoint {
    vec3s position;
    vec3s normal;
} SurfacePoint;

typedef struct Bezier {
    int level;
    BezierTechnique technique;

    int cells; /* along a side of a patch */
    const Patch *patches;
    Mesh mesh; /* for its indices, and for the check */
    Camera camera;
    vec3s halfway; /* between the sun and the eye */

    Basis bases[MAX_CELLS + 1];
    SurfacePoint *points;
    GLuint buffer;
    GpuMesh triangles;
} Bezier;

static const vec3s glaze_color = {{0.25f, 0.66f, 0.68f}};

static const Choice techniques[] = {
    [GEOMETRY_SHADER] = {"geometry-shader", "a point for each row of a patch becomes a strip"},
    [ON_CPU] = {"cpu", "subdivided on the CPU and uploaded every frame"},
    [STORED] = {"stored", "subdivided once and kept in a vertex buffer"},
    {0},
};

static const Param params[] = {
    {PARAM(Bezier, level, PARAM_INT), .initial = 4, .min = 1, .max = MAX_LEVEL,
     .help = "how many times each patch is cut in four"},
    {PARAM(Bezier, technique, PARAM_CHOICE), .choices = techniques,
     .help = "where the patches are subdivided"},
    {0},
};

static Basis basis_at(float t)
{
    const float s = 1 - t;

    return (Basis){
        .value = v4(s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t),
        .slope = v4(-s * s, s * (s - 2 * t), t * (2 * s - t), t * t),
    };
}

/* Points are padded to four floats here, so that each step is one vector instruction. */
static inline vec4s weigh(const vec4s *points, vec4s weights)
{
    const vec4s first = glms_vec4_scale(points[0], weights.x);
    const vec4s second = glms_vec4_scale(points[1], weights.y);
    const vec4s third = glms_vec4_scale(points[2], weights.z);
    const vec4s fourth = glms_vec4_scale(points[3], weights.w);

    return glms_vec4_add(glms_vec4_add(first, second), glms_vec4_add(third, fourth));
}

/* Reduces the patch to one cubic for the whole row, which leaves three short sums a point. */
static void evaluate_row(const Bezier *bezier, const Patch *patch, Basis up, SurfacePoint *points)
{
    vec4s curve[4];
    vec4s rise[4];

    for (int u = 0; u < 4; u++) {
        vec4s column[4];
        for (int v = 0; v < 4; v++)
            column[v] = glms_vec4(patch->points[v][u], 0);
        curve[u] = weigh(column, up.value);
        rise[u] = weigh(column, up.slope);
    }

    for (int i = 0; i <= bezier->cells; i++) {
        const Basis along = bezier->bases[i];
        const vec3s du = glms_vec3(weigh(curve, along.slope));
        const vec3s dv = glms_vec3(weigh(rise, along.value));

        points[i].position = glms_vec3(weigh(curve, along.value));
        points[i].normal = glms_vec3_normalize(glms_vec3_cross(du, dv));
    }
}

static void subdivide(const Bezier *bezier)
{
    SurfacePoint *row_points = bezier->points;

    for (int patch = 0; patch < TEAPOT_PATCHES; patch++) {
        for (int row = 0; row <= bezier->cells; row++) {
            evaluate_row(bezier, &bezier->patches[patch], bezier->bases[row], row_points);
            row_points += bezier->cells + 1;
        }
    }
}

static size_t points_bytes(const Bezier *bezier)
{
    return bezier->mesh.vertex_count * sizeof(SurfacePoint);
}

/* The indices never change, so the CPU technique too keeps them on the GPU. */
static void store_triangles(Bezier *bezier, Arena *arena)
{
    const int index_count = 3 * bezier->mesh.triangle_count;

    for (int i = 0; i <= bezier->cells; i++)
        bezier->bases[i] = basis_at((float)i / (float)bezier->cells);
    bezier->points = arena_alloc(arena, bezier->mesh.vertex_count, sizeof(SurfacePoint));
    subdivide(bezier);

    bezier->triangles = (GpuMesh){vertex_array_create(), GL_TRIANGLES, index_count};
    bezier->buffer =
        buffer_create(GL_ARRAY_BUFFER, points_bytes(bezier), bezier->points, GL_STATIC_DRAW);
    attribute_enable(&(Attribute){0, 3, .stride_bytes = sizeof(SurfacePoint)});
    attribute_enable(&(Attribute){1, 3, .stride_bytes = sizeof(SurfacePoint),
                                  .offset_bytes = offsetof(SurfacePoint, normal)});
    buffer_create(GL_ELEMENT_ARRAY_BUFFER, index_count * sizeof(uint32_t), bezier->mesh.indices,
                  GL_STATIC_DRAW);
}

static void store_control_points(const Bezier *bezier, Stage *stage)
{
    const TextureSpec spec = {
        .format = GL_RGB32F,
        .width = sizeof(Patch) / sizeof(vec3s),
        .height = TEAPOT_PATCHES,
        .data = bezier->patches,
        .data_format = GL_RGB,
        .data_type = GL_FLOAT,
    };
    const Texture control_points = texture_create(stage, &spec);

    texture_bind(UNIT_CONTROL_POINTS, &control_points);
    glBindVertexArray(stage->empty_vertex_array);
}

static void setup(void *state, Stage *stage)
{
    Bezier *bezier = state;
    const bool on_gpu = bezier->technique == GEOMETRY_SHADER;
    const int cells = 1 << bezier->level;
    const int strip_vertices = 2 * (cells + 1);
    const ProgramSpec spec = {
        .vertex = on_gpu ? "geometry/bezier_row.vert" : "geometry/bezier_mesh.vert",
        .geometry = on_gpu ? "geometry/bezier_row.geom" : NULL,
        .fragment = "geometry/bezier.frag",
        .defines = {{"CELLS", cells}, {"STRIP_VERTICES", strip_vertices}},
    };

    if (on_gpu && !require_geometry_output(stage, strip_vertices, 4 + 3))
        return;

    bezier->cells = cells;
    bezier->patches = teapot_patches(stage->arena);
    bezier->mesh = mesh_teapot_grid(stage->arena, cells, cells);
    bezier->camera = camera_framing(stage, v3(0.25f, 0.4f, 1), 0.8f);
    bezier->halfway =
        glms_vec3_normalize(glms_vec3_add(sun_direction, glms_vec3_normalize(bezier->camera.eye)));
    stage->work = (Work){"triangles", bezier->mesh.triangle_count};
    stage->cpu_bound = bezier->technique == ON_CPU;

    const GLuint program = program_build(stage, &spec);
    uniform_mat4(program, "view_projection", bezier->camera.view_projection);
    uniform_vec3(program, "albedo", glaze_color);
    uniform_vec3(program, "halfway", bezier->halfway);
    uniform_int(program, "control_points", UNIT_CONTROL_POINTS);

    if (on_gpu)
        store_control_points(bezier, stage);
    else
        store_triangles(bezier, stage->arena);
    glEnable(GL_DEPTH_TEST);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Bezier *bezier = state;
    (void)number;

    screen_begin(stage);
    if (bezier->technique == ON_CPU) {
        subdivide(bezier);
        buffer_stream(GL_ARRAY_BUFFER, bezier->buffer, points_bytes(bezier), bezier->points);
    }

    if (bezier->technique == GEOMETRY_SHADER)
        glDrawArrays(GL_POINTS, 0, TEAPOT_PATCHES * bezier->cells);
    else
        mesh_draw(&bezier->triangles);
}

/* bezier.frag */
static vec3s glazed(const Probe *probe, const void *context)
{
    const Bezier *bezier = context;
    const vec3s normal = probe->surface.normal;
    const float gloss = powf(glm_max(glms_vec3_dot(normal, bezier->halfway), 0), 60);

    return glms_vec3_adds(sunlit(glaze_color, normal), 0.35f * gloss);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Bezier *bezier = state;
    Reference reference =
        reference_create(stage->arena, &bezier->camera, stage->width, stage->height);

    reference_mesh(&reference, &bezier->mesh, glms_mat4_identity());
    expect_primitives(stage, evidence, bezier->mesh.triangle_count);
    expect_depth(stage, &reference, evidence->depth);
    expect_shading(stage, &reference, &evidence->color, glazed, bezier, 0.03f);
}

const Workload bezier_workload = {
    .name = "bezier",
    .summary = "A teapot of bicubic patches, subdivided by the geometry shader or by the CPU",
    .proof = "depth and colour against patches evaluated and rasterised on the CPU; triangle count",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Bezier),
    .setup = setup,
    .frame = frame,
    .check = check,
};
