/* NVIDIA's Shader Model 3.0 talks: highlights on a normal map that recedes into the distance.
 * Averaging shortens normals that disagree, and Toksvig's factor turns that shortening into the
 * wider, fainter highlight that the bumps within a pixel would have given. */
#include "bench/check/expect.h"
#include "bench/gl/buffer.h"
#include "bench/gl/program.h"
#include "bench/gl/target.h"
#include "bench/shading/tiles.h"

typedef enum ToksvigTechnique {
    PLAIN,
    COMPUTED,
    LOOKED_UP,
} ToksvigTechnique;

typedef struct Toksvig {
    double shininess;
    double repeats;
    ToksvigTechnique technique;

    Tiles tiles;
    Texels table;
    GpuMesh floor;
} Toksvig;

enum {
    UNIT_NORMALS = 0,
    UNIT_HIGHLIGHTS = 1,
    TABLE_SIZE = 128,
    PROBES_A_SIDE = 48,
    SUPERSAMPLES_A_SIDE = 12,
    LEVEL_STEPS = 6
};

static const vec3s light = {{0.48f, 0.36f, -0.8f}};
static const vec3s steel = {{0.30f, 0.46f, 0.62f}};
static const vec3s copper = {{0.95f, 0.52f, 0.26f}};

static const Choice techniques[] = {
    [PLAIN] = {"plain", "the mipmapped normal, made unit length again"},
    [COMPUTED] = {"computed", "Toksvig's factor, worked out for each pixel"},
    [LOOKED_UP] = {"lookup", "Toksvig's highlight from a 128 x 128 texture"},
    {0},
};

static const Param params[] = {
    {PARAM(Toksvig, shininess, PARAM_REAL), .initial = 40, .min = 1, .max = 256,
     .help = "the specular exponent"},
    {PARAM(Toksvig, repeats, PARAM_REAL), .initial = 1.5, .min = 0.25, .max = 32,
     .help = "how often the normal map repeats in a length of floor equal to the eye's height"},
    {PARAM(Toksvig, technique, PARAM_CHOICE), .choices = techniques, .initial = COMPUTED,
     .help = "how the highlight is found"},
    {0},
};

static float plain_highlight(float along_halfway, float length, float shininess)
{
    return powf(glm_clamp_zo(along_halfway / length), shininess);
}

static float toksvig_highlight(float along_halfway, float length, float shininess)
{
    if (length == 0)
        return 0;

    const float factor = 1 / (1 + shininess * fmaxf(1 / length - 1, 0));
    return factor * plain_highlight(along_halfway, length, factor * shininess);
}

/* N.H runs along a row, and N.N from row to row. */
static Texels highlight_table(Arena *arena, float shininess)
{
    const Texels table = texels_create(arena, TABLE_SIZE, GL_CLAMP_TO_EDGE);

    for (int row = 0; row < TABLE_SIZE; row++) {
        const float length = sqrtf((float)row / (TABLE_SIZE - 1));
        for (int column = 0; column < TABLE_SIZE; column++)
            table.values[row * TABLE_SIZE + column].x =
                toksvig_highlight((float)column / (TABLE_SIZE - 1), length, shininess);
    }
    return table;
}

static void setup(void *state, Stage *stage)
{
    Toksvig *toksvig = state;
    const ProgramSpec spec = {
        .vertex = "scene/surface.vert",
        .fragment = "shading/toksvig.frag",
        .defines = {{"COMPUTED", toksvig->technique == COMPUTED},
                    {"LOOKED_UP", toksvig->technique == LOOKED_UP},
                    {"TABLE_SIZE", TABLE_SIZE}},
    };
    const GLuint program = program_build(stage, &spec);

    toksvig->tiles = tiles_create(stage, (float)toksvig->repeats);
    texels_bind(stage, UNIT_NORMALS, GL_RGBA16F, toksvig->tiles.levels, TILES_LEVELS);
    if (toksvig->technique == LOOKED_UP) {
        toksvig->table = highlight_table(stage->arena, (float)toksvig->shininess);
        texels_bind(stage, UNIT_HIGHLIGHTS, GL_R8, &toksvig->table, 1);
    }

    uniform_mat4(program, "model", glms_mat4_identity());
    uniform_mat4(program, "view_projection", toksvig->tiles.view_projection);
    uniform_int(program, "normals", UNIT_NORMALS);
    uniform_int(program, "highlights", UNIT_HIGHLIGHTS);
    uniform_float(program, "shininess", (float)toksvig->shininess);
    uniform_vec3(program, "eye", toksvig->tiles.eye);
    uniform_vec3(program, "light", light);
    uniform_vec3(program, "steel", steel);
    uniform_vec3(program, "copper", copper);

    const Mesh floor = tiles_mesh(stage->arena, &toksvig->tiles);
    toksvig->floor = mesh_upload(&floor);
    stage->work = (Work){"pixels", (double)stage->width * stage->height};
}

static void frame(void *state, const Stage *stage, int number)
{
    const Toksvig *toksvig = state;
    (void)number;

    screen_begin(stage);
    mesh_draw(&toksvig->floor);
}

static float highlight(const Toksvig *toksvig, ToksvigTechnique technique, vec3s normal,
                       vec3s halfway)
{
    const float along_halfway = glms_vec3_dot(normal, halfway);
    const float length = glms_vec3_norm(normal);

    if (technique == PLAIN)
        return plain_highlight(along_halfway, length, (float)toksvig->shininess);
    if (technique == COMPUTED)
        return toksvig_highlight(along_halfway, length, (float)toksvig->shininess);

    const vec2s texel = glms_vec2_scale(v2(along_halfway, length * length), TABLE_SIZE - 1);
    return texels_sample(&toksvig->table, glms_vec2_divs(glms_vec2_adds(texel, 0.5f), TABLE_SIZE))
        .x;
}

static vec3s shade(const Toksvig *toksvig, ToksvigTechnique technique, vec3s position, vec4s texel)
{
    const vec3s normal = glms_vec3(texel);
    const vec3s to_eye = glms_vec3_normalize(glms_vec3_sub(toksvig->tiles.eye, position));
    const vec3s halfway = glms_vec3_normalize(glms_vec3_add(light, to_eye));
    const vec3s metal = glms_vec3_lerp(steel, copper, texel.w);
    const float diffuse = 0.2f + 0.5f * fmaxf(glms_vec3_dot(normal, light), 0);

    return vec3_along(glms_vec3_scale(metal, diffuse),
                      vec3_along(v3(0.3f, 0.3f, 0.3f), metal, 0.35f),
                      highlight(toksvig, technique, normal, halfway));
}

/* GL lets a driver estimate the mipmap level, so any colour from the levels nearby will do. */
static bool is_plausible(const Toksvig *toksvig, int x, int y, vec3s color)
{
    const float level_slack = 0.75f;
    const Vertex point = tiles_at(&toksvig->tiles, (float)x + 0.5f, (float)y + 0.5f);
    const float level = tiles_level(&toksvig->tiles, (float)x + 0.5f, (float)y + 0.5f);
    vec3s least = v3(1, 1, 1);
    vec3s most = v3(0, 0, 0);

    for (int step = 0; step <= LEVEL_STEPS; step++) {
        const float offset = level_slack * (2 * (float)step / LEVEL_STEPS - 1);
        const vec4s texel = tiles_sample(&toksvig->tiles, point.uv, level + offset);
        const vec3s candidate = shade(toksvig, toksvig->technique, point.position, texel);

        least = glms_vec3_minv(least, candidate);
        most = glms_vec3_maxv(most, candidate);
    }

    /* A filter may round its result to a half float, and the exponent multiplies that error. */
    const float tolerance = 0.015f + (float)toksvig->shininess / 2048;
    const vec3s nearest = glms_vec3_minv(glms_vec3_maxv(color, least), most);
    return glms_vec3_max(glms_vec3_abs(glms_vec3_sub(color, nearest))) <= tolerance;
}

/* What the pixel ought to show: the mean of many plain samples of the finest level. */
static vec3s supersampled(const Toksvig *toksvig, int x, int y)
{
    const float step = 1.0f / SUPERSAMPLES_A_SIDE;
    vec3s mean = {0};

    for (int row = 0; row < SUPERSAMPLES_A_SIDE; row++) {
        for (int column = 0; column < SUPERSAMPLES_A_SIDE; column++) {
            const Vertex point = tiles_at(&toksvig->tiles, (float)x + ((float)column + 0.5f) * step,
                                          (float)y + ((float)row + 0.5f) * step);
            const vec4s texel = texels_sample(&toksvig->tiles.levels[0], point.uv);
            mean = vec3_along(mean, shade(toksvig, PLAIN, point.position, texel), step * step);
        }
    }
    return glms_vec3_clamp(mean, 0, 1);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Toksvig *toksvig = state;
    Tally colors = {0};
    double squared_error = 0;

    for (int i = 0; i < PROBES_A_SIDE * PROBES_A_SIDE; i++) {
        const int x = (2 * (i % PROBES_A_SIDE) + 1) * stage->width / (2 * PROBES_A_SIDE);
        const int y = (2 * (i / PROBES_A_SIDE) + 1) * stage->height / (2 * PROBES_A_SIDE);
        const vec3s color = pixel_color(&evidence->color, x, y);

        tally_add(&colors, is_plausible(toksvig, x, y, color));
        squared_error += glms_vec3_distance2(color, supersampled(toksvig, x, y)) / 3;
    }

    expect_primitives(stage, evidence, 2);
    expect_tally(stage, "probed colours", colors, 0.02);
    stage_metric(stage, "rms_error", 255 * sqrt(squared_error / (double)colors.tried));
}

const Workload toksvig_workload = {
    .name = "toksvig",
    .summary = "Highlights on a receding normal map, with their error against supersampling",
    .proof = "colours against the CPU's own mipmapping and shading",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Toksvig),
    .setup = setup,
    .frame = frame,
    .check = check,
};
