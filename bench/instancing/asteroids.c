/* NVIDIA's instancing demo: rocks and ships that circle a planet. Everything moves, so the CPU
 * works out every transform again for each frame, and no stored copy of the scene would do. */
#include "base/random.h"
#include "bench/check/expect.h"
#include "bench/gl/compute.h"
#include "bench/gl/target.h"
#include "bench/instancing/batch_cull.h"
#include "bench/instancing/shapes.h"
#include "bench/scene/lighting.h"
#include "bench/scene/noise.h"

typedef enum AsteroidsTechnique {
    INSTANCED,
    DRAW_EACH,
    COMPUTE,
} AsteroidsTechnique;

typedef enum AsteroidsView {
    VIEW_WHOLE,
    VIEW_CLOSE,
} AsteroidsView;

typedef enum AsteroidsPass {
    PASS_MOVE,
    PASS_DRAW,
} AsteroidsPass;

typedef enum Kind {
    PLANET,
    SHIPS,
    ROCKS,
    KIND_COUNT
} Kind;

enum {
    OBJECTS_PER_SHIP = 9, /* 500 ships among 4500 objects */
    PERIOD_FRAMES = 2
};

/* A circle about the y axis, and a turn about the object's own `up`. Rates are for one frame. */
typedef struct Orbit {
    float radius;
    float height;
    float start_radians;
    float rate_radians;
    float spin_radians;
    float scale;
    vec3s up;
} Orbit;

typedef struct Asteroids {
    int objects;
    AsteroidsView view;
    AsteroidsTechnique technique;

    Camera camera;
    Batch batches[KIND_COUNT];
    Orbit *orbits[KIND_COUNT];
    BatchProgram program;

    GLuint cull_program;
    CulledBatch culled[KIND_COUNT];
} Asteroids;

static const Choice techniques[] = {
    [INSTANCED] = {"instanced", "a draw for each kind of object, with transforms streamed"},
    [DRAW_EACH] = {"draws", "a draw for each object, with its transform in a uniform"},
    [COMPUTE] = {"compute", "as instanced, with culling in a compute shader and indirect draws"},
    {0},
};

static const Choice views[] = {
    [VIEW_WHOLE] = {"whole", "from afar, with the whole belt in view"},
    [VIEW_CLOSE] = {"close", "from just above the belt, with most of it out of view"},
    {0},
};

static const CameraSpec cameras[] = {
    [VIEW_WHOLE] = {{{0, 3.9f, 4.7f}}, {{0, -0.55f, 0}}, .fov_degrees = 46, .near = 1, .far = 12},
    [VIEW_CLOSE] =
        {{{0.5f, 0.8f, 3}}, {{1.3f, -0.1f, 0.4f}}, .fov_degrees = 32, .near = 0.2f, .far = 8},
};

static const Param params[] = {
    {PARAM(Asteroids, objects, PARAM_INT), .initial = 4500, .min = OBJECTS_PER_SHIP, .max = 1000000,
     .help = "rocks and ships; every ninth is a ship"},
    {PARAM(Asteroids, view, PARAM_CHOICE), .choices = views, .help = "where the camera is"},
    {PARAM(Asteroids, technique, PARAM_CHOICE), .choices = techniques,
     .help = "how the objects are drawn"},
    {0},
};

static Mesh rock_mesh(Arena *arena)
{
    const Mesh ball = mesh_sphere(arena, 48);

    for (int i = 0; i < ball.vertex_count; i++) {
        const vec3s point = ball.vertices[i].position;
        const float lump = noise_smooth(2 * point.x + point.z, 2 * point.y - point.z, 3);

        ball.vertices[i].position = glms_vec3_scale(point, glm_min(0.8f + 0.35f * lump, 1));
        ball.vertices[i].position.x *= 0.8f;
    }
    return mesh_faceted(arena, &ball);
}

/* A dart that points along z: an outline, joined to a point above it and a point below. */
static Mesh ship_mesh(Arena *arena)
{
    static const vec3s points[] = {
        {{0, 0.2f, -0.25f}}, {{0, -0.1f, -0.25f}}, {{0, 0, 1}},      {{0.2f, 0, 0.05f}},
        {{0.7f, 0, -0.7f}},  {{0.2f, 0, -0.45f}},  {{0, 0, -0.65f}}, {{-0.2f, 0, -0.45f}},
        {{-0.7f, 0, -0.7f}}, {{-0.2f, 0, 0.05f}},
    };
    const int edges = COUNT_OF(points) - 2;
    const Mesh hull = mesh_create(arena, COUNT_OF(points), 2 * edges);

    for (int i = 0; i < hull.vertex_count; i++)
        hull.vertices[i].position = points[i];

    for (int edge = 0; edge < edges; edge++) {
        const uint32_t from = 2 + edge;
        const uint32_t to = 2 + (edge + 1) % edges;
        const uint32_t above_and_below[] = {0, from, to, 1, to, from};

        for (int i = 0; i < 6; i++)
            hull.indices[6 * edge + i] = above_and_below[i];
    }
    return mesh_faceted(arena, &hull);
}

static Orbit rock_orbit(Random *random)
{
    const float bulk = random_between(random, 0, 1);
    Orbit orbit = {.scale = 0.012f + 0.04f * bulk * bulk * bulk * bulk};

    orbit.radius = random_between(random, 1.3f, 1.9f);
    orbit.radius += random_between(random, 0, 0.6f);
    orbit.height = 0.035f * (float)random_normal(random);
    orbit.start_radians = random_between(random, 0, 2 * GLM_PIf);
    orbit.rate_radians = 0.006f / (orbit.radius * sqrtf(orbit.radius));
    orbit.spin_radians = random_between(random, -0.1f, 0.1f);

    /* `up` stays clear of the orbit's plane, where it could meet the heading. */
    orbit.up.x = (float)random_normal(random);
    orbit.up.y = random_below(random, 2) ? 0.5f : -0.5f;
    orbit.up.z = (float)random_normal(random);
    orbit.up = glms_vec3_normalize(orbit.up);
    return orbit;
}

static Orbit ship_orbit(Random *random)
{
    Orbit orbit = {.rate_radians = 0.008f, .scale = 0.05f, .up = v3(0, 1, 0)};

    orbit.radius = random_between(random, 2.45f, 2.85f);
    orbit.height = random_between(random, 0.05f, 0.35f);
    orbit.start_radians = random_between(random, 0, 2 * GLM_PIf);
    return orbit;
}

static void populate(Asteroids *field, Arena *arena)
{
    const int ships = field->objects / OBJECTS_PER_SHIP;
    Batch *batches = field->batches;
    Random random = {1};

    batches[PLANET] = (Batch){.mesh = mesh_sphere(arena, 2300), .count = 1};
    batches[SHIPS] = (Batch){.mesh = ship_mesh(arena), .count = ships};
    batches[ROCKS] = (Batch){.mesh = rock_mesh(arena), .count = field->objects - ships};
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        batches[kind].instances = arena_alloc(arena, batches[kind].count, sizeof(Instance));
        field->orbits[kind] = arena_alloc(arena, batches[kind].count, sizeof(Orbit));
    }

    field->orbits[PLANET][0] = (Orbit){.scale = 0.85f, .up = v3(0, 1, 0)};
    batches[PLANET].instances[0].tint = v4(0.3f, 0.52f, 0.78f, 1);

    for (int i = 0; i < batches[SHIPS].count; i++) {
        field->orbits[SHIPS][i] = ship_orbit(&random);
        batches[SHIPS].instances[i].tint = glms_vec4(palette_color(i % 4), 1);
    }

    for (int i = 0; i < batches[ROCKS].count; i++) {
        field->orbits[ROCKS][i] = rock_orbit(&random);
        batches[ROCKS].instances[i].tint = glms_vec4_lerp(
            v4(0.5f, 0.38f, 0.3f, 1), v4(0.88f, 0.82f, 0.74f, 1), random_between(&random, 0, 1));
    }
}

static void move(const Batch *batch, const Orbit *orbits, int frame)
{
    for (int i = 0; i < batch->count; i++) {
        const Orbit *orbit = &orbits[i];
        const float angle = orbit->start_radians + orbit->rate_radians * (float)frame;
        const float heading = angle + orbit->spin_radians * (float)frame;
        const vec3s position =
            v3(orbit->radius * sinf(angle), orbit->height, orbit->radius * cosf(angle));
        const vec3s forward = v3(cosf(heading), 0, -sinf(heading));

        batch->instances[i].placement =
            placement_facing(position, orbit->up, forward, orbit->scale);
    }
}

static void setup(void *state, Stage *stage)
{
    Asteroids *field = state;

    populate(field, stage->arena);
    field->camera = camera_create(stage, &cameras[field->view]);
    if (field->technique == COMPUTE)
        field->cull_program = batch_cull_program(stage, &field->camera, field->objects);
    if (!stage_ok(stage))
        return;

    field->program = batch_prepare(stage, &field->camera,
                                   field->technique == DRAW_EACH ? FROM_UNIFORMS : FROM_ATTRIBUTES);
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        Batch *batch = &field->batches[kind];

        batch->uploaded = mesh_upload(&batch->mesh);
        if (field->technique == INSTANCED)
            batch_attach_instances(batch);
        else if (field->technique == COMPUTE)
            field->culled[kind] = batch_attach_culled(batch);
    }

    stage->work = (Work){"objects", field->objects};
    stage->period = PERIOD_FRAMES;
    stage->cpu_bound = true;
    stage_add_pass(stage, "move");
    stage_add_pass(stage, "draw");
}

static void cull(const Asteroids *field)
{
    glUseProgram(field->cull_program);
    for (int kind = 0; kind < KIND_COUNT; kind++)
        batch_cull(&field->culled[kind]);
    compute_order_buffers();
    glUseProgram(field->program.name);
}

static void draw(const Asteroids *field, Kind kind)
{
    const Batch *batch = &field->batches[kind];

    switch (field->technique) {
    case INSTANCED:
        mesh_draw_instanced(&batch->uploaded, batch->count);
        break;
    case DRAW_EACH:
        batch_draw_each(batch, field->program.instance_location);
        break;
    case COMPUTE:
        batch_draw_culled(&field->culled[kind]);
        break;
    }
}

static void frame(void *state, const Stage *stage, int number)
{
    const Asteroids *field = state;

    stage_begin_pass(stage, PASS_MOVE);
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        const Batch *batch = &field->batches[kind];

        move(batch, field->orbits[kind], number);
        if (field->technique != DRAW_EACH)
            buffer_stream(GL_ARRAY_BUFFER, batch->instance_buffer, batch->count * sizeof(Instance),
                          batch->instances);
    }

    stage_begin_pass(stage, PASS_DRAW);
    if (field->technique == COMPUTE)
        cull(field);

    screen_begin(stage);
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        draw(field, kind);
}

/* The batches still hold the transforms of the period's last frame. The reference culls nothing. */
static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Asteroids *field = state;
    uint64_t triangles = 0;

    for (int kind = 0; kind < KIND_COUNT; kind++)
        triangles += field->technique == COMPUTE
                         ? expect_culled(stage, &field->culled[kind], &field->camera)
                         : batch_triangles(&field->batches[kind]);

    stage_metric(stage, "triangles", (double)triangles);
    expect_primitives(stage, evidence, triangles);
    batches_check(stage, field->batches, KIND_COUNT, &field->camera, evidence);
}

const Workload asteroids_workload = {
    .name = "asteroids",
    .summary = "Moving rocks and ships, drawn as instances or one by one",
    .needs = "`compute`: OpenGL 4.3",
    .proof = BATCH_PROOF "; what culling kept against the CPU's count",
    .revision = 2,
    .params = params,
    .state_bytes = sizeof(Asteroids),
    .setup = setup,
    .frame = frame,
    .check = check,
};
