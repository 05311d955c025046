/* Patidar et al., section 5.2: a turning teapot, blurred by blending its last poses. Either all of
 * them go into layers that a second pass sums, or each is drawn and added to an accumulation
 * buffer, which a last pass returns to the screen. */
#include "bench/gl/program.h"
#include "bench/layered/layers.h"
#include "bench/layered/tinted.h"
#include "bench/scene/given_mesh.h"

/* How far the teapot turns while the shutter is open. */
#define SWEEP_DEGREES 30.0f

enum {
    UNIT_POSES = 0,
    UNIT_SUM = 1
};

enum {
    PASS_POSES,
    PASS_BLEND
};

/* ACCUMULATED differs from the layered techniques in two ways: a pass for each pose, and a blend
 * for each. SUMMED_ONCE has only the first, so that each can be measured alone. */
typedef enum BlurTechnique {
    ACCUMULATED = LAYERS_PASSES,
    SUMMED_ONCE = LAYER_TECHNIQUE_COUNT,
} BlurTechnique;

typedef struct MotionBlur {
    int layers;
    int triangles;
    BlurTechnique technique; /* or a LayerTechnique */
    const Mesh *mesh;

    View views[LAYERS_MAX]; /* the newest first */
    float weights[LAYERS_MAX];
    Texture color;
    Texture depth;
    Layers poses;
    GLuint blend_program;
    GLint weights_location;

    /* For ACCUMULATED. */
    Target accumulator;
    GLuint copy_program;
} MotionBlur;

static const Choice techniques[] = {
    LAYER_CHOICES,
    [SUMMED_ONCE] = {"passes-summed-once", "a pass for each layer, and no accumulation buffer"},
    {0},
};

static const Param params[] = {
    {PARAM(MotionBlur, layers, PARAM_INT), .initial = 32, .min = 2, .max = LAYERS_MAX,
     .help = "poses that are blended"},
    {PARAM(MotionBlur, triangles, PARAM_INT), .initial = 4000, .min = 400, .max = 1000000,
     .help = "about how many the teapot has"},
    {PARAM(MotionBlur, technique, PARAM_CHOICE), .choices = techniques,
     .help = "how the poses are drawn; `passes` adds each to an accumulation buffer"},
    GIVEN_MESH_PARAM(MotionBlur),
    {0},
};

/* Weights fall in a line with age, and sum to 1. */
static void place_poses(MotionBlur *blur, const Stage *stage)
{
    const Camera camera = camera_framing(stage, v3(0, 0.75f, 1), 0.85f);
    const float count = (float)blur->layers;

    for (int pose = 0; pose < blur->layers; pose++) {
        const float degrees = 5 - SWEEP_DEGREES * (float)pose / count;

        blur->views[pose] = (View){camera, glms_rotate_make(glm_rad(degrees), v3(0, 1, 0))};
        blur->weights[pose] = 2 * (count - (float)pose) / (count * (count + 1));
    }
}

static GLuint build_fullscreen(Stage *stage, const char *fragment, int layers)
{
    const ProgramSpec spec = {
        .vertex = "gl/fullscreen.vert",
        .fragment = fragment,
        .defines = {{"LAYERS", layers}},
    };
    return program_build(stage, &spec);
}

/* The core profile has no glAccum. This is what stood behind it: 16 bits a channel, and adding. */
static void create_accumulator(MotionBlur *blur, Stage *stage)
{
    const Texture sum = texture_create(
        stage, &(TextureSpec){GL_TEXTURE_2D, GL_RGBA16, stage->width, stage->height});

    blur->accumulator = target_create(stage, &(TargetSpec){.colors = {&sum}});
    blur->copy_program = build_fullscreen(stage, "layered/motion_blur_copy.frag", 1);
    uniform_int(blur->copy_program, "sum", UNIT_SUM);
    texture_bind(UNIT_SUM, &sum);
    glBlendFunc(GL_ONE, GL_ONE);
}

static void setup(void *state, Stage *stage)
{
    MotionBlur *blur = state;
    const bool accumulated = blur->technique == ACCUMULATED;
    const int kept = accumulated ? 1 : blur->layers;
    const TextureSpec color = {GL_TEXTURE_2D_ARRAY, GL_RGBA8, stage->width, stage->height, kept};
    const TextureSpec depth = {GL_TEXTURE_2D_ARRAY, GL_DEPTH_COMPONENT16, stage->width,
                               stage->height, kept};
    const LayerSpec poses = {
        .technique =
            blur->technique == SUMMED_ONCE ? LAYERS_PASSES : (LayerTechnique)blur->technique,
        .mesh = blur->mesh
                    ? tinted_plain(given_mesh(stage, blur->mesh, 0.82f, params, blur->triangles))
                    : tinted_teapot(stage->arena, blur->triangles),
        .views = blur->views,
        .count = blur->layers,
        .color = &blur->color,
        .depth = &blur->depth,
    };

    place_poses(blur, stage);
    for (int pose = 0; blur->mesh && pose < blur->layers; pose++) {
        const View *view = &blur->views[pose];
        const vec4s eye =
            glms_mat4_mulv(glms_mat4_inv(view->model), glms_vec4(view->camera.eye, 1));

        given_mesh_require_facing(stage, &poses.mesh, eye, "camera in one of its poses");
    }
    if (!stage_ok(stage))
        return;

    blur->color = texture_create(stage, &color);
    blur->depth = texture_create(stage, &depth);
    layers_setup(&blur->poses, stage, &poses);
    blur->blend_program = build_fullscreen(stage, "layered/motion_blur_blend.frag", kept);
    if (!stage_ok(stage))
        return;

    blur->weights_location = glGetUniformLocation(blur->blend_program, "weights");
    uniform_int(blur->blend_program, "poses", UNIT_POSES);
    texture_bind(UNIT_POSES, &blur->color);
    if (accumulated)
        create_accumulator(blur, stage);
    stage->work = (Work){"poses", blur->layers};
    stage_add_pass(stage, "poses");
    stage_add_pass(stage, "blend");
}

static void blend_poses(const MotionBlur *blur, const Stage *stage, int first, int count)
{
    glDisable(GL_DEPTH_TEST);
    glUseProgram(blur->blend_program);
    glUniform1fv(blur->weights_location, count, &blur->weights[first]);
    fullscreen_draw(stage);
}

static void draw_layered(const MotionBlur *blur, const Stage *stage)
{
    stage_begin_pass(stage, PASS_POSES);
    glEnable(GL_DEPTH_TEST);
    layers_draw(&blur->poses);

    stage_begin_pass(stage, PASS_BLEND);
    screen_bind(stage);
    blend_poses(blur, stage, 0, blur->layers);
}

static void draw_accumulated(const MotionBlur *blur, const Stage *stage)
{
    for (int pose = 0; pose < blur->layers; pose++) {
        stage_begin_pass(stage, PASS_POSES);
        glEnable(GL_DEPTH_TEST);
        layers_draw_pass(&blur->poses, pose);

        /* The first pose replaces the last frame's sum, which saves a clear. */
        stage_begin_pass(stage, PASS_BLEND);
        target_bind(&blur->accumulator);
        if (pose > 0)
            glEnable(GL_BLEND);
        blend_poses(blur, stage, pose, 1);
        glDisable(GL_BLEND);
    }

    screen_bind(stage);
    glUseProgram(blur->copy_program);
    fullscreen_draw(stage);
}

static void frame(void *state, const Stage *stage, int number)
{
    const MotionBlur *blur = state;
    (void)number;

    if (blur->technique == ACCUMULATED)
        draw_accumulated(blur, stage);
    else
        draw_layered(blur, stage);
}

/* What the poses come to at one pixel. */
typedef struct Blend {
    int x;
    int y;
    vec3s color;
    float coverage; /* the weight of those that cover it */
} Blend;

static void add_pose(Blend *blends, const Reference *pose, float weight)
{
    for (int i = 0; i < pose->count; i++) {
        const Probe *probe = &pose->probes[i];
        const vec3s color =
            probe->covered ? glms_vec3_clamp(tinted_sunlit(probe), 0, 1) : screen_background;

        blends[i].x = probe->x;
        blends[i].y = probe->y;
        blends[i].color = vec3_along(blends[i].color, color, weight);
        blends[i].coverage += probe->covered ? weight : 0;
    }
}

/* Accumulated poses are gone by now, and the faintest leaves no trace in 8 bits. But alpha has
 * summed the weights of those that cover a pixel, finely enough to miss any one of them. */
static void check_accumulator(const MotionBlur *blur, Stage *stage, const Blend *blends, int count)
{
    const float tolerance = blur->weights[blur->layers - 1] / 2;
    Arena scratch = {0};
    uint16_t *rgba = arena_alloc(&scratch, (size_t)stage->width * stage->height, 4 * sizeof *rgba);
    Tally tally = {0};

    target_bind(&blur->accumulator);
    glReadPixels(0, 0, stage->width, stage->height, GL_RGBA, GL_UNSIGNED_SHORT, rgba);

    FOR_EACH (const Blend, blend, blends, count) {
        const float alpha = (float)rgba[4 * (blend->y * stage->width + blend->x) + 3] / UINT16_MAX;
        if (blend->coverage > 0)
            tally_add(&tally, fabsf(alpha - blend->coverage) < tolerance);
    }
    expect_tally(stage, "accumulated coverages", tally, 0.05);
    arena_free(&scratch);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const MotionBlur *blur = state;
    const bool accumulated = blur->technique == ACCUMULATED;
    const int fullscreen_triangles = accumulated ? blur->layers + 1 : 1;
    Blend *blends = NULL;
    int count = 0;
    Tally colors = {0};

    expect_primitives(stage, evidence, layers_triangles(&blur->poses) + fullscreen_triangles);

    for (int pose = 0; pose < blur->layers; pose++) {
        Arena scratch = {0};
        const CheckedLayer layer = layers_check(&blur->poses, stage, &scratch, pose);

        count = layer.reference.count;
        if (!blends)
            blends = arena_alloc(stage->arena, count, sizeof *blends);
        add_pose(blends, &layer.reference, blur->weights[pose]);
        arena_free(&scratch);
    }

    for (int i = 0; i < count; i++) {
        if (blends[i].coverage > 0)
            tally_color(&colors, &evidence->color, blends[i].x, blends[i].y, blends[i].color,
                        0.015f);
    }
    expect_tally(stage, "blurred colours", colors, 0.03);
    if (accumulated)
        check_accumulator(blur, stage, blends, count);
}

const Workload motion_blur_workload = {
    .name = "motion-blur",
    .summary = "A turning teapot, blurred by summing layers or in an accumulation buffer",
    .needs = LAYERS_NEEDS,
    .proof = "every layer, or the accumulated coverage, and the blurred picture against the CPU "
             "rasteriser; triangle count",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(MotionBlur),
    .setup = setup,
    .frame = frame,
    .check = check,
};
