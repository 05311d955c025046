/* Patidar et al., section 6.1: balls that bounce on a terrain. A vertex shader steps each ball, and
 * transform feedback writes the result to the other of two buffers, so the CPU never sees it. The
 * rival steps the balls on the CPU and uploads them, and the successor is a compute shader. */
#include "bench/check/expect.h"
#include "bench/gl/compute.h"
#include "bench/gl/wipe.h"
#include "bench/simulation/ball_scene.h"

typedef enum BallsTechnique {
    FEEDBACK,
    UPLOAD,
    COMPUTE,
} BallsTechnique;

typedef enum BallsPass {
    PASS_PHYSICS,
    PASS_DRAW,
} BallsPass;

enum {
    BLOCKS_ACROSS = 4,
    PERIOD = 2,
    MOST_OVER_STILL = 500
};

/* Balls on the GPU, as input to a step. */
typedef struct BallBuffer {
    GLuint buffer;
    GLuint vertex_array;
} BallBuffer;

typedef struct Balls {
    int balls;
    bool draw;
    int size;
    BallsTechnique technique;
    const DeepImage *heightmap;

    Blocks blocks;
    BallScene scene;
    Target still;
    Ball *start;
    GLuint latest; /* the buffer that the last step filled */

    GLuint step_program;
    BallBuffer stored_start;
    BallBuffer ping_pong[2];

    Ball *stepped;
} Balls;

static const Choice techniques[] = {
    [FEEDBACK] = {"feedback", "a vertex shader steps the balls from one buffer into another"},
    [UPLOAD] = {"cpu", "one thread of the CPU steps the balls and uploads them"},
    [COMPUTE] = {"compute", "a compute shader steps the balls from one buffer into another"},
    {0},
};

static const Param params[] = {
    {PARAM(Balls, balls, PARAM_INT), .initial = 4000, .min = 1, .max = 1 << 23,
     .help = "balls, each stepped once a frame"},
    {PARAM(Balls, draw, PARAM_BOOL), .initial = true,
     .help = "draw the terrain and every ball; otherwise 500 balls at most, over a still picture "
             "of the terrain"},
    {PARAM(Balls, size, PARAM_INT), .initial = 128, .min = 4, .max = 4096,
     .help = "quads a side of the terrain, which is in 4 x 4 layers"},
    {PARAM(Balls, technique, PARAM_CHOICE), .choices = techniques,
     .help = "where the physics runs"},
    TERRAIN_HEIGHTMAP_PARAM(Balls),
    {0},
};

static const char *validate(const void *state)
{
    const Balls *balls = state;
    return balls->size % BLOCKS_ACROSS != 0 ? "size must be a multiple of 4" : NULL;
}

static size_t size_bytes(const Balls *balls)
{
    return balls->balls * sizeof(Ball);
}

/* Some always are, so that a driver cannot put off a step or an upload that nothing uses. */
static int balls_drawn(const Balls *balls)
{
    return balls->draw || balls->balls < MOST_OVER_STILL ? balls->balls : MOST_OVER_STILL;
}

static BallBuffer store_start(const Balls *balls, GLenum usage)
{
    const GLuint vertex_array = vertex_array_create();
    const GLuint buffer = buffer_create(GL_ARRAY_BUFFER, size_bytes(balls), balls->start, usage);

    attribute_enable(&(Attribute){0, 3, 0, sizeof(Ball), offsetof(Ball, position)});
    attribute_enable(&(Attribute){1, 3, 0, sizeof(Ball), offsetof(Ball, velocity)});
    return (BallBuffer){buffer, vertex_array};
}

static void prepare_gpu_steps(Balls *balls, Stage *stage)
{
    const ProgramSpec feedback = {
        .vertex = "simulation/ball_step.vert",
        .feedback = {"next_position", "next_velocity"},
    };
    const ProgramSpec compute = {
        .compute = "simulation/ball_step.comp",
        .defines = {{"GROUP_SIZE", compute_group_size()}, {"BALLS", balls->balls}},
    };

    balls->step_program =
        blocks_program(stage, &balls->blocks, balls->technique == COMPUTE ? compute : feedback);
    if (!balls->step_program)
        return;

    uniform_float(balls->step_program, "radius", BALL_RADIUS);
    uniform_float(balls->step_program, "gravity", BALL_GRAVITY);
    uniform_float(balls->step_program, "step_seconds", BALL_STEP_SECONDS);

    balls->stored_start = store_start(balls, GL_STATIC_DRAW);
    for (int i = 0; i < COUNT_OF(balls->ping_pong); i++)
        balls->ping_pong[i] = store_start(balls, GL_DYNAMIC_COPY);
}

static void prepare_upload(Balls *balls, Stage *stage)
{
    balls->stepped = arena_alloc(stage->arena, balls->balls, sizeof(Ball));
    balls->latest = buffer_create(GL_ARRAY_BUFFER, size_bytes(balls), balls->start, GL_STREAM_DRAW);
}

/* Even the bare terrain would cost more than the physics of thousands of balls. */
static void draw_still(Balls *balls, Stage *stage)
{
    TextureSpec spec = {.format = GL_RGBA8, .width = stage->width, .height = stage->height};
    const Texture color = texture_create(stage, &spec);

    spec.format = GL_DEPTH24_STENCIL8;
    const Texture depth = texture_create(stage, &spec);

    balls->still = target_create(stage, &(TargetSpec){.colors = {&color}, .depth = &depth});
    if (!stage_ok(stage))
        return;

    target_bind(&balls->still);
    glClearColor(screen_background.x, screen_background.y, screen_background.z, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    ball_scene_draw_ground(&balls->scene);
    screen_bind(stage);
}

static void setup(void *state, Stage *stage)
{
    Balls *balls = state;

    stage->work = (Work){"balls", balls->balls};
    stage->period = PERIOD;
    stage->cpu_bound = balls->technique == UPLOAD;
    stage_add_pass(stage, "physics");
    stage_add_pass(stage, "draw");
    if (balls->technique == COMPUTE && !require_compute(stage, size_bytes(balls)))
        return;

    balls->blocks = (Blocks){
        .size = balls->size,
        .columns = BLOCKS_ACROSS,
        .rows = BLOCKS_ACROSS,
        .colors_per_cell = 4,
        .camera = terrain_camera(stage),
    };
    if (!blocks_create(stage, &balls->blocks, balls->heightmap))
        return;

    blocks_upload(stage, &balls->blocks);
    balls->scene = ball_scene_create(stage, &balls->blocks);
    balls->start = balls_release(stage->arena, &balls->blocks.terrain, balls->balls);

    if (balls->technique == UPLOAD)
        prepare_upload(balls, stage);
    else
        prepare_gpu_steps(balls, stage);

    if (!balls->draw)
        draw_still(balls, stage);
}

static void step_by_feedback(const Balls *balls, const BallBuffer *from)
{
    glBindVertexArray(from->vertex_array);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, balls->latest);

    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, balls->balls);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);

    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
}

static void step_by_compute(const Balls *balls, const BallBuffer *from)
{
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, from->buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, balls->latest);
    compute_run(compute_groups(balls->balls, compute_group_size()), 1);
    compute_order_buffers();
}

static void step_on_gpu(Balls *balls, int number)
{
    const BallBuffer *from = number == 0 ? &balls->stored_start : &balls->ping_pong[1 - number % 2];

    balls->latest = balls->ping_pong[number % 2].buffer;
    glUseProgram(balls->step_program);
    if (balls->technique == COMPUTE)
        step_by_compute(balls, from);
    else
        step_by_feedback(balls, from);
}

static void step_and_upload(const Balls *balls, int number)
{
    balls_step(&balls->blocks.terrain, number == 0 ? balls->start : balls->stepped, balls->stepped,
               balls->balls);
    buffer_stream(GL_ARRAY_BUFFER, balls->latest, size_bytes(balls), balls->stepped);
}

static void copy_still(const Balls *balls, const Stage *stage)
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, balls->still.framebuffer);
    glBlitFramebuffer(0, 0, stage->width, stage->height, 0, 0, stage->width, stage->height,
                      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                      GL_NEAREST);
}

static void frame(void *state, const Stage *stage, int number)
{
    Balls *balls = state;

    stage_begin_pass(stage, PASS_PHYSICS);
    if (balls->technique == UPLOAD)
        step_and_upload(balls, number);
    else
        step_on_gpu(balls, number);

    stage_begin_pass(stage, PASS_DRAW);
    if (balls->draw) {
        screen_begin(stage);
        ball_scene_draw_ground(&balls->scene);
    } else {
        screen_bind(stage);
        copy_still(balls, stage);
    }
    ball_scene_draw_balls(&balls->scene, balls->latest, balls_drawn(balls));
}

/* Returns the balls as they were read back, owned by the arena. */
static const Ball *expect_integration(const Balls *balls, Stage *stage, Arena *arena)
{
    /* A step changes a velocity by 0.017, and a position by 0.005 as a rule. */
    const float position_tolerance = 1e-4f;
    const float velocity_tolerance = 2e-3f;
    const Ball *actual = buffer_read(arena, balls->latest, size_bytes(balls));
    Tally tally = {0};

    for (int i = 0; i < balls->balls; i++) {
        Ball expected = balls->start[i];

        for (int step = 0; step < PERIOD; step++)
            balls_step(&balls->blocks.terrain, &expected, &expected, 1);
        tally_add(&tally,
                  glms_vec3_distance(actual[i].position, expected.position) <= position_tolerance &&
                      glms_vec3_distance(actual[i].velocity, expected.velocity) <=
                          velocity_tolerance);
    }

    /* Rounding decides whether a ball that only just touches bounces. Ten times as many do. */
    expect_tally(stage, "balls", tally, 0.002);
    return actual;
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Balls *balls = state;
    const uint64_t points = balls->technique == FEEDBACK ? balls->balls : 0;
    const uint64_t ground = balls->draw ? 2 * (uint64_t)balls->size * balls->size : 0;
    const uint64_t spheres = (uint64_t)balls_drawn(balls) * balls->scene.sphere.triangle_count;
    Arena scratch = {0};
    const Ball *actual = expect_integration(balls, stage, &scratch);

    expect_primitives(stage, evidence, points + ground + spheres);
    if (stage_ok(stage))
        ball_scene_check(stage, &balls->scene, actual, balls_drawn(balls), evidence);
    arena_free(&scratch);
}

/* The buffers would otherwise keep the checked steps, whether or not the timed ones were taken. */
static void wipe(void *state, const Stage *stage)
{
    const Balls *balls = state;
    (void)stage;

    if (balls->technique == UPLOAD) {
        buffer_wipe(balls->latest);
        return;
    }
    for (int i = 0; i < COUNT_OF(balls->ping_pong); i++)
        buffer_wipe(balls->ping_pong[i].buffer);
}

static void check_timed(void *state, Stage *stage)
{
    Arena scratch = {0};

    expect_integration(state, stage, &scratch);
    arena_free(&scratch);
}

const Workload balls_workload = {
    .name = "balls",
    .summary = "Balls bouncing on a terrain, stepped by transform feedback, on the CPU or by a "
               "compute shader",
    .needs = "`compute`: OpenGL 4.3",
    .proof = "every ball read back against a CPU integration; primitive count; depth and colour "
             "against the CPU rasteriser",
    .revision = 2,
    .params = params,
    .state_bytes = sizeof(Balls),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
    .wipe = wipe,
    .check_timed = check_timed,
};
