/* NVIDIA, Shader Model 3.0 talks: waves simulated in a texture raise a flat grid, which shows the
 * scene mirrored and refracted. The heights reach the vertices with or without the CPU. */
#include "bench/gl/frame_texture.h"
#include "bench/gl/program.h"
#include "bench/simulation/water_pool.h"

typedef enum WaterTechnique {
    VERTEX_TEXTURE,
    READBACK,
    FROZEN,
} WaterTechnique;

enum {
    REFLECTION_UNIT = WAVES_SLOPE_UNIT + 1,
    REFRACTION_UNIT,
};

/* The solids on one side of the water, drawn to a map or to the screen. */
typedef struct SolidPass {
    Target target;
    GLuint program;
    vec3s backdrop;
} SolidPass;

typedef struct Water {
    int grid;
    WaterTechnique technique;

    Waves waves;
    Pool pool;
    SolidPass reflection;
    SolidPass refraction;
    SolidPass direct;

    GpuMesh surface;
    GLuint surface_program;
    float *heights; /* for readback */
    GLuint height_buffer;
} Water;

static const Choice techniques[] = {
    [VERTEX_TEXTURE] = {"vtf", "the vertex shader fetches heights from the simulation's texture"},
    [READBACK] = {"readback", "heights are read back to the CPU and sent again as vertex data"},
    [FROZEN] = {"frozen", "as vtf, with the simulation stopped"},
    {0},
};

static const Param params[] = {
    {PARAM(Water, grid, PARAM_INT), .initial = 128, .min = 32, .max = 1024,
     .help = "texels of the simulation, and vertices of the surface, a side"},
    {PARAM(Water, technique, PARAM_CHOICE), .choices = techniques,
     .help = "how the heights reach the vertices"},
    {0},
};

static SolidPass solid_pass(const Water *water, Stage *stage, const PoolView *view, Target target)
{
    const ProgramSpec spec = {
        .vertex = "scene/scenery.vert",
        .fragment = "simulation/water_solid.frag",
        .defines = {{"CLIPPED", 1}, {"SUBMERGED", view->submerged}},
    };
    const GLuint program = program_build(stage, &spec);

    uniform_mat4(program, "view_projection", view->camera.view_projection);
    uniform_vec4s(program, "clip_plane", &view->clip_plane, 1);
    uniform_int(program, "slopes", WAVES_SLOPE_UNIT);
    uniform_int(program, "grid", water->grid);
    return (SolidPass){target, program, view->backdrop};
}

static Target map_target(Stage *stage, int unit, const Texture *depth)
{
    const Texture map = frame_texture(stage, GL_RGBA8, GL_LINEAR);

    texture_bind(unit, &map);
    return target_create(stage, &(TargetSpec){.colors = {&map}, .depth = depth});
}

static void prepare_solid_passes(Water *water, Stage *stage)
{
    const Pool *pool = &water->pool;
    const Texture depth = frame_texture(stage, GL_DEPTH24_STENCIL8, GL_NEAREST);
    const Target screen = {stage->framebuffer, stage->width, stage->height};

    water->reflection =
        solid_pass(water, stage, &pool->reflection, map_target(stage, REFLECTION_UNIT, &depth));
    water->refraction =
        solid_pass(water, stage, &pool->refraction, map_target(stage, REFRACTION_UNIT, &depth));
    water->direct = solid_pass(water, stage, &pool->direct, screen);
}

/* A stored vertex is no more than its place in the grid. */
static void store_surface(Water *water)
{
    Arena scratch = {0};
    const Mesh plane = mesh_plane(&scratch, water->grid - 1);
    vec2s *places = arena_alloc(&scratch, plane.vertex_count, sizeof *places);

    for (int i = 0; i < plane.vertex_count; i++)
        places[i] = plane.vertices[i].uv;

    water->surface = (GpuMesh){vertex_array_create(), GL_TRIANGLES, 3 * plane.triangle_count};
    buffer_create(GL_ARRAY_BUFFER, plane.vertex_count * sizeof *places, places, GL_STATIC_DRAW);
    attribute_enable(&(Attribute){.location = 0, .components = 2});
    buffer_create(GL_ELEMENT_ARRAY_BUFFER, water->surface.index_count * sizeof *plane.indices,
                  plane.indices, GL_STATIC_DRAW);
    arena_free(&scratch);
}

static size_t heights_bytes(const Water *water)
{
    return (size_t)water->grid * water->grid * sizeof *water->heights;
}

static void add_height_attribute(Water *water, Arena *arena)
{
    water->heights = arena_alloc(arena, 1, heights_bytes(water));
    water->height_buffer =
        buffer_create(GL_ARRAY_BUFFER, heights_bytes(water), water->heights, GL_STREAM_DRAW);
    attribute_enable(&(Attribute){.location = 1, .components = 1});
}

static GLuint build_surface_program(const Water *water, Stage *stage)
{
    const Camera *camera = &water->pool.direct.camera;
    const ProgramSpec spec = {
        .vertex = "simulation/water_surface.vert",
        .fragment = "simulation/water_surface.frag",
        .defines = {{"READBACK", water->technique == READBACK}},
    };
    const GLuint program = program_build(stage, &spec);

    uniform_mat4(program, "view_projection", camera->view_projection);
    uniform_vec3(program, "eye", camera->eye);
    uniform_vec2(program, "bend", water->pool.bend);
    uniform_float(program, "height_scale", WAVES_HEIGHT_SCALE);
    uniform_int(program, "grid", water->grid);
    uniform_int(program, "state", WAVES_STATE_UNIT);
    uniform_int(program, "slopes", WAVES_SLOPE_UNIT);
    uniform_int(program, "reflection", REFLECTION_UNIT);
    uniform_int(program, "refraction", REFRACTION_UNIT);
    return program;
}

static void setup(void *state, Stage *stage)
{
    Water *water = state;

    stage->work = (Work){"vertices", (double)water->grid * water->grid};
    stage->period = WAVES_STEPS;
    stage->cpu_bound = water->technique == READBACK;

    water->waves = waves_create(stage, water->grid);
    water->pool = pool_create(stage);
    prepare_solid_passes(water, stage);
    water->surface_program = build_surface_program(water, stage);

    store_surface(water);
    if (water->technique == READBACK)
        add_height_attribute(water, stage->arena);

    /* It stops where the others end, so that all three draw the same picture. */
    if (water->technique == FROZEN && stage_ok(stage)) {
        for (int step = 0; step < WAVES_STEPS; step++)
            waves_step(&water->waves, stage, step);
    }
}

/* Nothing is culled: where the plane cuts a solid open, its inside gives the colour that the
 * shifted look-ups ought to find at its edge. */
static void draw_solids(const Water *water, const SolidPass *pass)
{
    target_bind(&pass->target);
    glClearColor(pass->backdrop.x, pass->backdrop.y, pass->backdrop.z, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glUseProgram(pass->program);
    mesh_draw(&water->pool.solids.uploaded);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Water *water = state;

    if (water->technique != FROZEN)
        waves_step(&water->waves, stage, number);
    if (water->technique == VERTEX_TEXTURE)
        texture_order_before_vertex_fetch();

    if (water->technique == READBACK) {
        waves_read_heights(&water->waves, number, water->heights);
        buffer_stream(GL_ARRAY_BUFFER, water->height_buffer, heights_bytes(water), water->heights);
    }

    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CLIP_DISTANCE0);
    draw_solids(water, &water->reflection);
    draw_solids(water, &water->refraction);
    draw_solids(water, &water->direct);
    glDisable(GL_CLIP_DISTANCE0);

    glUseProgram(water->surface_program);
    mesh_draw(&water->surface);
    glDisable(GL_DEPTH_TEST);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Water *water = state;
    const int simulated = water->technique == FROZEN ? 0 : WAVES_TRIANGLES_PER_STEP;
    const int drawn = 3 * water->pool.solids.triangle_count + water->surface.index_count / 3;

    expect_primitives(stage, evidence, simulated + drawn);

    const WaveField field = waves_check(&water->waves, stage);
    if (!stage_ok(stage))
        return;

    const PoolEvidence pictures = {
        .field = field,
        .reflection = target_image(stage->arena, &water->reflection.target),
        .refraction = target_image(stage->arena, &water->refraction.target),
        .frame = evidence,
    };
    pool_check(stage, &water->pool, &pictures);
}

const Workload water_workload = {
    .name = "water",
    .summary = "Waves simulated in a half-float texture, with reflection, refraction and caustics",
    .proof = "every height against a CPU simulation; both maps and the frame against the CPU "
             "rasteriser; triangle count",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Water),
    .setup = setup,
    .frame = frame,
    .check = check,
};
