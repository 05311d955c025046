/* Blythe, appendix A, example 4: stencil shadows. An ambient pass lays down depth, the volume's
 * hidden faces are counted in the stencil buffer, and light is drawn where the count is zero. */
#include "bench/extrusion/extruder.h"
#include "bench/extrusion/occlusion.h"
#include "bench/gl/program.h"
#include "bench/gl/target.h"
#include "bench/scene/given_mesh.h"

enum {
    OBJECT_CASTER,
    OBJECT_FLOOR,
    OBJECT_COUNT
};

enum {
    FEWEST_TO_TALLY = 20
};

enum {
    PASS_AMBIENT,
    PASS_VOLUME,
    PASS_LIGHT
};

typedef struct ShadowVolume {
    int triangles;
    ExtrudeTechnique technique;
    const Mesh *mesh;

    Camera camera;
    Mesh meshes[OBJECT_COUNT];
    GpuMesh uploaded[OBJECT_COUNT];
    GLuint program;
    GLint albedo_location;
    GLint light_color_location;
    Extruder volume;
} ShadowVolume;

static const vec3s albedos[OBJECT_COUNT] = {{{0.93f, 0.55f, 0.18f}}, {{0.66f, 0.70f, 0.74f}}};
static const vec3s sky_color = {{0.26f, 0.29f, 0.35f}};
static const vec3s light_color = {{0.80f, 0.75f, 0.66f}};
static const vec3s light_direction = {{-0.48f, 0.8f, 0.36f}};
static const vec3s darkness = {{0, 0, 0}};

/* The front cap lies just under the lit faces, so that they do not shadow themselves. The back cap
 * lies under the floor and short of the far plane, which must not open the volume. */
static const float front_distance = 0.004f;
static const float back_distance = 3;

static const Param params[] = {
    {PARAM(ShadowVolume, triangles, PARAM_INT), .initial = 4096, .min = 256, .max = 2097152,
     .help = "about how many the caster has"},
    {PARAM(ShadowVolume, technique, PARAM_CHOICE), .choices = extrude_techniques,
     .help = "where the volume is built"},
    GIVEN_MESH_PARAM(ShadowVolume),
    {0},
};

static void build_scene(ShadowVolume *shadow, Stage *stage)
{
    const CameraSpec view = {
        .eye = v3(0.9f, 2.3f, 3.9f),
        .target = v3(0.3f, -0.4f, -0.1f),
        .fov_degrees = 35,
        .near = 1,
        .far = 16,
    };
    Mesh *caster = &shadow->meshes[OBJECT_CASTER];
    Mesh *ground = &shadow->meshes[OBJECT_FLOOR];

    shadow->camera = camera_create(stage, &view);
    if (shadow->mesh) {
        *caster = given_mesh(stage, shadow->mesh, 0.9f, params, shadow->triangles);
        given_mesh_require_facing(stage, caster, glms_vec4(light_direction, 0), "light");
    } else {
        *caster = mesh_knot(stage->arena, shadow->triangles);
        mesh_transform(caster, mat4_place(v3(0, 0, 0), v3(1, 0.2f, 0), -0.95f, 1));
    }
    *ground = mesh_plane(stage->arena, 1);
    mesh_transform(ground, mat4_place(v3(0.3f, -1, -0.5f), v3(0, 1, 0), 0, 1.7f));

    for (int i = 0; i < OBJECT_COUNT; i++)
        shadow->uploaded[i] = mesh_upload(&shadow->meshes[i]);
}

static void prepare_lighting(ShadowVolume *shadow, Stage *stage)
{
    const ProgramSpec spec = {
        .vertex = "scene/surface.vert",
        .fragment = "extrusion/shadow_receiver.frag",
    };
    const GLuint program = program_build(stage, &spec);

    uniform_mat4(program, "model", glms_mat4_identity());
    uniform_mat4(program, "view_projection", shadow->camera.view_projection);
    uniform_vec3(program, "sky_color", sky_color);
    uniform_vec3(program, "light_direction", light_direction);
    shadow->program = program;
    shadow->albedo_location = glGetUniformLocation(program, "albedo");
    shadow->light_color_location = glGetUniformLocation(program, "light_color");
}

static void prepare_volume(ShadowVolume *shadow, Stage *stage)
{
    const ExtruderSpec spec = {
        .technique = shadow->technique,
        .viewpoint = glms_vec4(light_direction, 0),
        .caps = true,
        .vertex = "extrusion/shadow_volume.vert",
        .fragment = "extrusion/shadow_volume.frag",
    };
    shadow->volume = extruder_create(stage, &shadow->meshes[OBJECT_CASTER], &spec);

    const GLuint program = shadow->volume.program;
    uniform_mat4(program, "view_projection", shadow->camera.view_projection);
    uniform_vec3(program, "front_offset", glms_vec3_scale(light_direction, -front_distance));
    uniform_vec3(program, "back_offset", glms_vec3_scale(light_direction, -back_distance));
}

static void setup(void *state, Stage *stage)
{
    build_scene(state, stage);
    if (!stage_ok(stage))
        return;

    prepare_lighting(state, stage);
    prepare_volume(state, stage);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    stage_add_pass(stage, "ambient");
    stage_add_pass(stage, "volume");
    stage_add_pass(stage, "light");
}

static void draw_scene(const ShadowVolume *shadow, vec3s light)
{
    glEnable(GL_CULL_FACE);
    glUseProgram(shadow->program);
    glUniform3fv(shadow->light_color_location, 1, light.raw);

    for (int i = 0; i < OBJECT_COUNT; i++) {
        glUniform3fv(shadow->albedo_location, 1, albedos[i].raw);
        mesh_draw(&shadow->uploaded[i]);
    }
}

/* Both sides are counted in one draw. The counts wrap, so their order does not matter. */
static void count_hidden_faces(const ShadowVolume *shadow)
{
    glDisable(GL_CULL_FACE);
    glStencilFunc(GL_ALWAYS, 0, 0xff);
    glStencilOpSeparate(GL_BACK, GL_KEEP, GL_INCR_WRAP, GL_KEEP);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_DECR_WRAP, GL_KEEP);

    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    extruder_draw(&shadow->volume);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

static void frame(void *state, const Stage *stage, int number)
{
    const ShadowVolume *shadow = state;
    (void)number;

    stage_begin_pass(stage, PASS_AMBIENT);
    screen_begin(stage);
    draw_scene(shadow, darkness);

    stage_begin_pass(stage, PASS_VOLUME);
    glDepthMask(GL_FALSE);
    glEnable(GL_STENCIL_TEST);
    count_hidden_faces(shadow);

    stage_begin_pass(stage, PASS_LIGHT);
    glStencilFunc(GL_EQUAL, 0, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    draw_scene(shadow, light_color);

    glDisable(GL_STENCIL_TEST);
    glDepthMask(GL_TRUE);
}

/* Each object's lit and shadowed probes have a tally of their own, so that none can hide in a
 * larger one. A probe that is turned from the light looks the same either way. */
static void expect_shadows(Stage *stage, const Reference *reference, const bool *occluded,
                           const Image *image, bool knot)
{
    Tally lit[OBJECT_COUNT] = {0};
    Tally shadowed[OBJECT_COUNT] = {0};

    for (int i = 0; i < reference->count; i++) {
        const Probe *probe = &reference->probes[i];
        const float incidence = glms_vec3_dot(probe->surface.normal, light_direction);
        if (!probe->covered || incidence <= 0)
            continue;

        const vec3s ambient = glms_vec3_scale(sky_color, 1 + 0.35f * probe->surface.normal.y);
        const vec3s light = vec3_along(ambient, light_color, occluded[i] ? 0 : incidence);
        tally_color(occluded[i] ? &shadowed[probe->object] : &lit[probe->object], image, probe->x,
                    probe->y, glms_vec3_mul(albedos[probe->object], light), 0.02f);
    }

    expect_tally(stage, "lit probes of the floor", lit[OBJECT_FLOOR], 0.03);
    expect_tally(stage, "shadowed probes of the floor", shadowed[OBJECT_FLOOR], 0.05);

    /* Another mesh may show no lit side, or cast no shadow on itself. */
    if (knot || lit[OBJECT_CASTER].tried >= FEWEST_TO_TALLY)
        expect_tally(stage, "lit probes of the caster", lit[OBJECT_CASTER], 0.05);

    /* In the smallest frames these are a dozen or two, most of them at an edge. */
    if (knot || shadowed[OBJECT_CASTER].tried >= FEWEST_TO_TALLY)
        expect_tally(stage, "shadowed probes of the caster", shadowed[OBJECT_CASTER], 0.25);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const ShadowVolume *shadow = state;
    Reference reference =
        reference_create(stage->arena, &shadow->camera, stage->width, stage->height);
    int scene_triangles = 0;

    reference.cull_back_faces = true;
    for (int i = 0; i < OBJECT_COUNT; i++) {
        reference.object = i;
        reference_mesh(&reference, &shadow->meshes[i], glms_mat4_identity());
        scene_triangles += shadow->meshes[i].triangle_count;
    }

    const bool *occluded = occluded_probes(stage->arena, &reference, &shadow->meshes[OBJECT_CASTER],
                                           light_direction, front_distance);
    expect_extruded(stage, evidence, extruder_build(&shadow->volume), 2 * scene_triangles);
    expect_depth(stage, &reference, evidence->depth);
    expect_shadows(stage, &reference, occluded, &evidence->color, !shadow->mesh);
}

const Workload shadow_volume_workload = {
    .name = "shadow-volume",
    .summary = "A knot's stencil shadow, from a closed volume that is built in every frame",
    .proof = "the triangle count; depth, light and shadow against rays cast on the CPU",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(ShadowVolume),
    .setup = setup,
    .frame = frame,
    .check = check,
};
