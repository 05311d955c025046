/* Patidar et al., section 2: unified processors go wherever the load is, so a fixed amount of
 * arithmetic should take the same time however it is split between vertices and fragments.
 *
 * The frame is tiled with square points. Unlike triangles, they fix the number of times that each
 * shader runs: no vertex is shared, and no 2x2 block of fragments straddles an edge. */
#include "bench/gl/buffer.h"
#include "bench/micro/pattern.h"

enum {
    TILE_SIDE = 4,
    TILE_PIXELS = TILE_SIDE * TILE_SIDE
};

/* What the two stages advance the ripples by, between them. */
static const float total_radians = 3;

typedef struct Balance {
    int share;
    int rounds;

    int columns;
    int rows;
} Balance;

static const Param params[] = {
    {PARAM(Balance, share, PARAM_INT), .initial = 50, .min = 0, .max = 100,
     .help = "percent of the arithmetic that the fragment stage does"},
    {PARAM(Balance, rounds, PARAM_INT), .initial = 100, .min = 1, .max = 1000,
     .help = "rounds of two vector instructions for each pixel, both stages together"},
    {0},
};

static const char *validate(const void *state)
{
    const Balance *balance = state;

    if (balance->rounds * balance->share % 100 != 0)
        return "share must be a whole number of the rounds";
    return NULL;
}

static bool require_point_size(Stage *stage)
{
    GLfloat range[2] = {0};

    glGetFloatv(GL_POINT_SIZE_RANGE, range);
    if (range[1] < TILE_SIDE)
        stage_fail(stage, STATUS_UNSUPPORTED, "needs GL_POINT_SIZE_RANGE to %d; the driver has %g",
                   TILE_SIDE, range[1]);
    return stage_ok(stage);
}

static void store_tiles(const Balance *balance, Arena *arena)
{
    const int count = balance->columns * balance->rows;
    vec2s *centers = arena_alloc(arena, count, sizeof *centers);

    for (int row = 0; row < balance->rows; row++) {
        for (int column = 0; column < balance->columns; column++)
            centers[row * balance->columns + column] =
                v2(TILE_SIDE * ((float)column + 0.5f), TILE_SIDE * ((float)row + 0.5f));
    }

    vertex_array_create();
    buffer_create(GL_ARRAY_BUFFER, count * sizeof *centers, centers, GL_STATIC_DRAW);
    attribute_enable(&(Attribute){.location = 0, .components = 2});
}

/* A vertex stands for a tile of pixels, so it takes that many finer steps for each round. */
static void split_rounds(const Balance *balance, GLuint program)
{
    const int fragment_rounds = balance->rounds * balance->share / 100;
    const double round_radians = (double)total_radians / balance->rounds;

    uniform_int(program, "vertex_rounds", (balance->rounds - fragment_rounds) * TILE_PIXELS);
    uniform_vec2(program, "vertex_step", pattern_step(round_radians / TILE_PIXELS));
    uniform_int(program, "fragment_rounds", fragment_rounds);
    uniform_vec2(program, "fragment_step", pattern_step(round_radians));
}

static void setup(void *state, Stage *stage)
{
    Balance *balance = state;

    balance->columns = (stage->width + TILE_SIDE - 1) / TILE_SIDE;
    balance->rows = (stage->height + TILE_SIDE - 1) / TILE_SIDE;
    stage->work = (Work){"rounds", (double)stage->width * stage->height * balance->rounds};
    if (!require_point_size(stage))
        return;

    const GLuint program = pattern_program(stage, (ProgramSpec){
                                                      .vertex = "micro/load_balance.vert",
                                                      .fragment = "micro/load_balance.frag",
                                                  });
    uniform_vec2(program, "viewport_size",
                 v2((float)balance->columns * TILE_SIDE, (float)balance->rows * TILE_SIDE));
    split_rounds(balance, program);

    store_tiles(balance, stage->arena);
    glPointSize(TILE_SIDE);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Balance *balance = state;
    (void)number;

    /* The viewport holds whole tiles, since a point whose centre lies outside it is clipped. */
    pattern_begin(stage);
    glViewport(0, 0, balance->columns * TILE_SIDE, balance->rows * TILE_SIDE);
    glDrawArrays(GL_POINTS, 0, balance->columns * balance->rows);
}

static vec3s expected_color(const void *state, const Stage *stage, int x, int y)
{
    (void)state;
    return pattern_ripples(pattern_place(stage, x, y), total_radians, 1);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Balance *balance = state;

    expect_primitives(stage, evidence, (uint64_t)balance->columns * balance->rows);
    expect_pattern(stage, evidence, expected_color, balance, 0.012f);
}

const Workload load_balance_workload = {
    .name = "load-balance",
    .summary = "A fixed amount of arithmetic, split between the vertex and the fragment stage",
    .needs = "points 4 pixels wide",
    .proof = "pixels against the phase that all rounds of both stages add up to; the point count",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Balance),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
};
