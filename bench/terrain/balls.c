/* Patidar et al., section 6.1: balls that bounce on a terrain. A vertex shader steps each ball, and
 * transform feedback writes the result to the other of two buffers, so the CPU never sees it. The
 * rival steps the balls on the CPU and uploads them. */
#include "bench/check/expect.h"
#include "bench/gl/target.h"
#include "bench/terrain/ball_scene.h"

typedef enum BallsTechnique {
    FEEDBACK,
    UPLOAD,
} BallsTechnique;

enum {
    BLOCKS_ACROSS = 4,
    PERIOD = 2,
    MOST_IN_STILL = 4000,
    BALLS_READ_AT_ONCE = 1024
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
    {0},
};

static const Param params[] = {
    {PARAM(Balls, balls, PARAM_INT), .initial = 4000, .min = 1, .max = 1 << 22,
     .help = "balls, each stepped once a frame"},
    {PARAM(Balls, draw, PARAM_BOOL), .initial = true,
     .help = "draw the terrain and the balls; otherwise a frame is the physics and a copy of a "
             "still picture"},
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

static int balls_in_still(const Balls *balls)
{
    return balls->balls < MOST_IN_STILL ? balls->balls : MOST_IN_STILL;
}

static BallBuffer store_start(const Balls *balls, GLenum usage)
{
    const GLuint vertex_array = vertex_array_create();
    const GLuint buffer = buffer_create(GL_ARRAY_BUFFER, size_bytes(balls), balls->start, usage);

    attribute_enable(&(Attribute){0, 3, 0, sizeof(Ball), offsetof(Ball, position)});
    attribute_enable(&(Attribute){1, 3, 0, sizeof(Ball), offsetof(Ball, velocity)});
    return (BallBuffer){buffer, vertex_array};
}

static void prepare_feedback(Balls *balls, Stage *stage)
{
    const ProgramSpec spec = {
        .vertex = "terrain/ball_step.vert",
        .feedback = {"next_position", "next_velocity"},
    };

    balls->step_program = blocks_program(stage, &balls->blocks, spec);
    if (!balls->step_program)
        return;

    uniform_float(balls->step_program, "radius", BALL_RADIUS);
    uniform_float(balls->step_program, "gravity", BALL_GRAVITY);
    uniform_float(balls->step_program, "step_seconds", BALL_STEP_SECONDS);

    balls->stored_start = store_start(balls, GL_STATIC_DRAW);
    for (int i = 0; i < COUNT_OF(balls->ping_pong); i++)
        balls->ping_pong[i] = store_start(balls, GL_DYNAMIC_COPY);
    balls->latest = balls->stored_start.buffer;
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
    ball_scene_draw(&balls->scene, balls->latest, balls_in_still(balls));
    screen_bind(stage);
}

static void setup(void *state, Stage *stage)
{
    Balls *balls = state;

    stage->work = (Work){"balls", balls->balls};
    stage->period = PERIOD;
    stage->cpu_bound = balls->technique == UPLOAD;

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

    if (balls->technique == FEEDBACK)
        prepare_feedback(balls, stage);
    else
        prepare_upload(balls, stage);

    if (!balls->draw)
        draw_still(balls, stage);
}

static void step_by_feedback(Balls *balls, int number)
{
    const BallBuffer *from = number == 0 ? &balls->stored_start : &balls->ping_pong[1 - number % 2];

    balls->latest = balls->ping_pong[number % 2].buffer;
    glUseProgram(balls->step_program);
    glBindVertexArray(from->vertex_array);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, balls->latest);

    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, balls->balls);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);

    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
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

    if (balls->technique == FEEDBACK)
        step_by_feedback(balls, number);
    else
        step_and_upload(balls, number);

    if (balls->draw) {
        screen_begin(stage);
        ball_scene_draw(&balls->scene, balls->latest, balls->balls);
    } else {
        screen_bind(stage);
        copy_still(balls, stage);
    }
}

/* Reads the balls back in parts, so that a million of them need no further copies. */
static void expect_integration(const Balls *balls, Stage *stage)
{
    /* A step changes a velocity by 0.017, and a position by 0.005 as a rule. */
    const float position_tolerance = 1e-4f;
    const float velocity_tolerance = 2e-3f;
    Ball *expected = arena_alloc(stage->arena, BALLS_READ_AT_ONCE, sizeof(Ball));
    Ball *actual = arena_alloc(stage->arena, BALLS_READ_AT_ONCE, sizeof(Ball));
    Tally tally = {0};

    glBindBuffer(GL_COPY_READ_BUFFER, balls->latest);
    for (int first = 0; first < balls->balls; first += BALLS_READ_AT_ONCE) {
        const int left = balls->balls - first;
        const int count = left < BALLS_READ_AT_ONCE ? left : BALLS_READ_AT_ONCE;

        glGetBufferSubData(GL_COPY_READ_BUFFER, (GLintptr)(first * sizeof(Ball)),
                           (GLsizeiptr)(count * sizeof(Ball)), actual);
        for (int i = 0; i < PERIOD; i++)
            balls_step(&balls->blocks.terrain, i == 0 ? balls->start + first : expected, expected,
                       count);

        for (int i = 0; i < count; i++)
            tally_add(&tally, glms_vec3_distance(actual[i].position, expected[i].position) <=
                                      position_tolerance &&
                                  glms_vec3_distance(actual[i].velocity, expected[i].velocity) <=
                                      velocity_tolerance);
    }

    /* A buffer that is bound elsewhere too is undefined to transform feedback. */
    glBindBuffer(GL_COPY_READ_BUFFER, 0);

    /* Rounding decides whether a ball that only just touches bounces. Ten times as many do. */
    expect_tally(stage, "balls", tally, 0.002);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Balls *balls = state;
    const uint64_t points = balls->technique == FEEDBACK ? balls->balls : 0;

    expect_integration(balls, stage);
    if (balls->draw) {
        expect_primitives(stage, evidence,
                          points + ball_scene_triangles(&balls->scene, balls->balls));
        ball_scene_check(stage, &balls->scene,
                         buffer_read(stage->arena, balls->latest, size_bytes(balls)), balls->balls,
                         evidence);
    } else {
        ball_scene_check(stage, &balls->scene, balls->start, balls_in_still(balls), evidence);
    }
}

const Workload balls_workload = {
    .name = "balls",
    .summary = "Balls bouncing on a terrain, stepped by transform feedback or on the CPU",
    .proof = "every ball read back against a CPU integration; primitive count; depth and colour "
             "against the CPU rasteriser",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Balls),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
};
