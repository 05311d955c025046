/* Patidar et al., section 5.1: soft shadows from many lights. The first pass, or one for each
 * light, fills an array of depth maps. The last takes mean and variance of depth over a window of
 * each map, and from them how much of that light arrives. */
#include "bench/gl/program.h"
#include "bench/layered/layers.h"
#include "bench/layered/tinted.h"

#define LIGHT_DISTANCE 7.0f
#define LEAST_VARIANCE 1e-6f

enum {
    WINDOW_REACH = 2, /* texels from the centre: 5 x 5 */
    WINDOW_TEXELS = (2 * WINDOW_REACH + 1) * (2 * WINDOW_REACH + 1),
    UNIT_MAPS = 0
};

enum {
    PASS_MAPS,
    PASS_LIGHTING
};

typedef struct Shadows {
    int lights;
    int map_size;
    int triangles;
    LayerTechnique technique;

    View views[LAYERS_MAX];
    vec4s light_colors[LAYERS_MAX]; /* at a distance of 1; they fade as 1 / distance */
    Texture maps;
    Layers layers;
    Camera camera;
    GLuint lighting_program;
} Shadows;

static const vec3s ambient = {{0.15f, 0.16f, 0.20f}};

static const Choice techniques[] = {LAYER_CHOICES, {0}};

/* With more than 16 lights, one that was missing from the picture would be too faint to tell. */
static const Param params[] = {
    {PARAM(Shadows, lights, PARAM_INT), .initial = 4, .min = 1, .max = 16,
     .help = "lights, each with a shadow map"},
    {PARAM(Shadows, map_size, PARAM_INT), .initial = 512, .min = 64, .max = 4096,
     .help = "texels along a side of a shadow map"},
    {PARAM(Shadows, triangles, PARAM_INT), .initial = 10000, .min = 1000, .max = 1000000,
     .help = "about how many the scene has"},
    {PARAM(Shadows, technique, PARAM_CHOICE), .choices = techniques,
     .help = "how the maps are filled"},
    {0},
};

/* Warm and cool lights about the table. Many may be brighter in sum than one, since no surface
 * faces them all. */
static void place_light(Shadows *shadows, int light)
{
    const float golden_angle = 2.399963f;
    const float azimuth = golden_angle * (float)light - 1;
    const float warmth = 0.15f * cosf(azimuth + 0.2f);
    const float share = 1 / (float)shadows->lights;
    const float power = LIGHT_DISTANCE * share * (1.3f - 0.3f * share);
    const vec3s direction = v3(sinf(azimuth), 0.85f + 0.1f * (float)(light % 3), cosf(azimuth));
    const CameraSpec spec = {
        .eye = glms_vec3_scale_as(direction, LIGHT_DISTANCE),
        .fov_degrees = 2 * glm_deg(asinf(1.05f * STILL_LIFE_RADIUS / LIGHT_DISTANCE)),
        .near = LIGHT_DISTANCE - STILL_LIFE_RADIUS,
        .far = LIGHT_DISTANCE + STILL_LIFE_RADIUS,
    };

    shadows->views[light] = (View){layer_camera(&spec, v3(0, 1, 0)), glms_mat4_identity()};
    shadows->light_colors[light] =
        glms_vec4_scale(v4(0.87f + warmth, 0.87f, 0.85f - warmth, 0), power);
}

/* Points are looked up about two texels above their surface, so that it does not shade itself. */
static float lift(const Shadows *shadows)
{
    return 4 * STILL_LIFE_RADIUS / (float)shadows->map_size;
}

static GLuint build_lighting(const Shadows *shadows, Stage *stage)
{
    const ProgramSpec spec = {
        .vertex = "scene/surface.vert",
        .fragment = "layered/shadows.frag",
        .defines = {{"LIGHTS", shadows->lights},
                    {"MAP_SIZE", shadows->map_size},
                    {"REACH", WINDOW_REACH}},
    };
    const GLuint program = program_build(stage, &spec);
    vec4s positions[LAYERS_MAX];

    for (int light = 0; light < shadows->lights; light++)
        positions[light] = glms_vec4(shadows->views[light].camera.eye, 1);

    tinted_load_colors(program);
    uniform_mat4(program, "model", glms_mat4_identity());
    uniform_mat4(program, "view_projection", shadows->camera.view_projection);
    uniform_int(program, "maps", UNIT_MAPS);
    uniform_mat4s(program, "light_transforms", shadows->layers.transforms, shadows->lights);
    uniform_vec4s(program, "light_positions", positions, shadows->lights);
    uniform_vec4s(program, "light_colors", shadows->light_colors, shadows->lights);
    uniform_vec3(program, "ambient", ambient);
    uniform_float(program, "lift", lift(shadows));
    uniform_float(program, "least_variance", LEAST_VARIANCE);
    return program;
}

static void setup(void *state, Stage *stage)
{
    Shadows *shadows = state;
    const CameraSpec camera = {v3(0, 4.3f, 5.6f), v3(0, -0.15f, 0.1f), 34, 3, 12};
    const TextureSpec maps = {GL_TEXTURE_2D_ARRAY, GL_DEPTH_COMPONENT24, shadows->map_size,
                              shadows->map_size, shadows->lights};
    const LayerSpec layers = {
        .technique = shadows->technique,
        .mesh = tinted_still_life(stage->arena, shadows->triangles),
        .views = shadows->views,
        .count = shadows->lights,
        .depth = &shadows->maps,
    };

    for (int light = 0; light < shadows->lights; light++)
        place_light(shadows, light);
    shadows->camera = camera_create(stage, &camera);
    shadows->maps = texture_create(stage, &maps);
    layers_setup(&shadows->layers, stage, &layers);
    if (!stage_ok(stage))
        return;

    shadows->lighting_program = build_lighting(shadows, stage);
    texture_bind(UNIT_MAPS, &shadows->maps);
    stage->work = (Work){"lights", shadows->lights};
    stage_add_pass(stage, "maps");
    stage_add_pass(stage, "lighting");
}

static void frame(void *state, const Stage *stage, int number)
{
    const Shadows *shadows = state;
    (void)number;

    stage_begin_pass(stage, PASS_MAPS);
    layers_draw(&shadows->layers);

    stage_begin_pass(stage, PASS_LIGHTING);
    screen_begin(stage);
    glUseProgram(shadows->lighting_program);
    mesh_draw(&shadows->layers.mesh);
}

/* shadows.frag, on a map that has been checked. */
static float visibility(const CheckedLayer *map, vec3s position)
{
    const int size = map->reference.width;
    const vec4s window = reference_project(&map->reference, position);
    const float last = (float)(size - 1 - WINDOW_REACH);
    const int center_x = (int)glm_clamp(window.x, WINDOW_REACH, last);
    const int center_y = (int)glm_clamp(window.y, WINDOW_REACH, last);
    float sum = 0;
    float squares = 0;

    for (int y = center_y - WINDOW_REACH; y <= center_y + WINDOW_REACH; y++) {
        for (int x = center_x - WINDOW_REACH; x <= center_x + WINDOW_REACH; x++) {
            const float gap = window.z - map->depth[y * size + x];
            sum += gap;
            squares += gap * gap;
        }
    }

    const float mean = sum / WINDOW_TEXELS;
    const float variance = glm_max(squares / WINDOW_TEXELS - mean * mean, LEAST_VARIANCE);
    return mean > 0 ? variance / (variance + mean * mean) : 1;
}

/* The share of one light's colour that a surface receives. */
static float exposure(const Shadows *shadows, const CheckedLayer *map, const Vertex *surface)
{
    const vec3s towards = glms_vec3_sub(map->reference.camera.eye, surface->position);
    const float facing = glms_vec3_dot(surface->normal, glms_vec3_normalize(towards));
    const vec3s lifted = vec3_along(surface->position, surface->normal, lift(shadows));

    return facing > 0 ? facing / glms_vec3_norm(towards) * visibility(map, lifted) : 0;
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Shadows *shadows = state;
    const Mesh *mesh = &shadows->layers.spec.mesh;
    Reference screen =
        reference_create(stage->arena, &shadows->camera, stage->width, stage->height);
    vec3s *received = arena_alloc(stage->arena, screen.count, sizeof *received);
    Tally colors = {0};

    expect_primitives(stage, evidence, layers_triangles(&shadows->layers) + mesh->triangle_count);
    reference_mesh(&screen, mesh, glms_mat4_identity());
    expect_depth(stage, &screen, evidence->depth);

    for (int light = 0; light < shadows->lights; light++) {
        Arena scratch = {0};
        const CheckedLayer map = layers_check(&shadows->layers, stage, &scratch, light);

        for (int i = 0; i < screen.count; i++) {
            if (screen.probes[i].covered)
                received[i] = vec3_along(received[i], glms_vec3(shadows->light_colors[light]),
                                         exposure(shadows, &map, &screen.probes[i].surface));
        }
        arena_free(&scratch);
    }

    for (int i = 0; i < screen.count; i++) {
        const Probe *probe = &screen.probes[i];
        const vec3s light = glms_vec3_add(ambient, received[i]);

        if (probe->covered)
            tally_color(&colors, &evidence->color, probe->x, probe->y,
                        glms_vec3_mul(tinted_albedo(probe), light), 0.015f);
    }
    expect_tally(stage, "lit colours", colors, 0.03);
}

const Workload shadows_workload = {
    .name = "shadows",
    .summary = "Variance shadow maps for many lights, drawn in one layered pass or in one each",
    .needs = LAYERS_NEEDS,
    .proof = "every shadow map against the CPU rasteriser; the lit picture against the CPU's "
             "filtering of the maps; triangle count",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Shadows),
    .setup = setup,
    .frame = frame,
    .check = check,
};
