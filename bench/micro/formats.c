/* Blythe, section 3.2 and Table 2: the cost of sampling from each storage format, and of rendering
 * to it. Every format holds the same picture, at one texel a pixel. */
#include "base/random.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "bench/micro/pattern.h"
#include "bench/micro/storage.h"

enum {
    SAMPLES = 4,
    LAYERS = 8,
    PATCH_SIDE = 16
};

/* What formats_sample.frag multiplies the sum of its samples by, and the screen's own rounding. */
static const float sample_gain = 0.6f;
static const float screen_error = 1.5f / 255;

typedef enum FormatTechnique {
    SAMPLE,
    FILTER,
    RENDER,
} FormatTechnique;

typedef struct Formats {
    StorageName format;
    FormatTechnique technique;

    const Storage *storage;
    Image lights;
    Target layers[LAYERS];
    GLuint render_program;
    GLuint screen_program;
    GLint phase_location;
} Formats;

static const Choice techniques[] = {
    [SAMPLE] = {"sample", "four unfiltered samples a pixel"},
    [FILTER] = {"filter", "four bilinear samples a pixel; not for integers"},
    [RENDER] = {"render", "eight layers drawn, and an eighth of each shown; not for blocks or a "
                          "shared exponent"},
    {0},
};

static const Param params[] = {
    {PARAM(Formats, format, PARAM_CHOICE), .choices = storage_choices,
     .help = "how the texture is stored"},
    {PARAM(Formats, technique, PARAM_CHOICE), .choices = techniques,
     .help = "what is done with it"},
    {0},
};

static const char *validate(const void *state)
{
    const Formats *formats = state;
    const Storage *storage = &storages[formats->format];
    const bool read_only = storage->blocks != BLOCKS_NONE || formats->format == SHARED_EXPONENT;

    if (formats->technique == FILTER && storage->numbers != NUMBERS_FLOAT)
        return "integer formats cannot be filtered";
    if (formats->technique == RENDER && read_only)
        return "block-compressed and shared-exponent formats cannot be rendered to";
    return NULL;
}

static GLuint build(const Formats *formats, Stage *stage, const char *fragment)
{
    const ProgramSpec spec = {
        .fragment = fragment,
        .defines = {{"NUMBERS", (int)formats->storage->numbers},
                    {"CHANNELS", formats->storage->channels},
                    {"LAYERS", LAYERS},
                    {"PATCH_SIDE", PATCH_SIDE}},
    };
    return pattern_program(stage, spec);
}

static int whole_blocks(int pixels)
{
    return (pixels + BLOCK_SIDE - 1) / BLOCK_SIDE * BLOCK_SIDE;
}

/* Without grain the dark would be flat, and a GPU that compresses memory would not have to read it.
 */
static void add_grain(const Image *image)
{
    Random random = {1};

    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        const uint64_t bits = random_bits(&random);
        uint8_t *texel = image->rgba + 4 * i;

        for (int channel = 0; channel < 3; channel++) {
            const int dark = 5 + 3 * channel + (int)(bits >> 8 * channel & 7);
            texel[channel] = (uint8_t)(dark + texel[channel] * 7 / 8);
        }
    }
}

static void prepare_sampling(Formats *formats, Stage *stage)
{
    const bool filtered = formats->technique == FILTER;
    const int width = whole_blocks(stage->width);
    const int height = whole_blocks(stage->height);

    formats->lights = pattern_lights(stage->arena, width, height, 0.8f, 2);
    add_grain(&formats->lights);

    const Texture texture = storage_upload(stage, formats->storage, &formats->lights,
                                           filtered ? GL_LINEAR : GL_NEAREST);
    texture_bind(0, &texture);

    /* Half a texel off, a filter gives four texels equal weight. */
    formats->screen_program = build(formats, stage, "micro/formats_sample.frag");
    uniform_vec2(formats->screen_program, "texel_size", v2(1 / (float)width, 1 / (float)height));
    uniform_float(formats->screen_program, "shift", filtered ? 0.5f : 0);
}

static void prepare_rendering(Formats *formats, Stage *stage)
{
    const Texture texture =
        storage_layers(stage, formats->storage, stage->width, stage->height, LAYERS);

    for (int layer = 0; layer < LAYERS; layer++)
        formats->layers[layer] =
            target_create(stage, &(TargetSpec){.colors = {&texture}, .layer = layer});

    /* The shader that renders has no sampler, so the texture can stay bound. */
    texture_bind(0, &texture);
    formats->render_program = build(formats, stage, "micro/formats_render.frag");
    formats->phase_location = glGetUniformLocation(formats->render_program, "phase");
    formats->screen_program = build(formats, stage, "micro/formats_show.frag");
}

static void setup(void *state, Stage *stage)
{
    Formats *formats = state;
    const double pixels = (double)stage->width * stage->height;
    const bool rendering = formats->technique == RENDER;

    formats->storage = &storages[formats->format];
    stage->work = (Work){"texels", pixels * (rendering ? LAYERS : SAMPLES)};
    stage_metric(stage, "texel_bits", formats->storage->texel_bits);
    if (formats->storage->extension && !require_extension(stage, formats->storage->extension, 0))
        return;

    if (rendering)
        prepare_rendering(formats, stage);
    else
        prepare_sampling(formats, stage);
}

static float layer_phase(int layer)
{
    return 0.025f * (float)layer;
}

static void render_layers(const Formats *formats, const Stage *stage)
{
    /* This has no effect on the other formats. */
    glEnable(GL_FRAMEBUFFER_SRGB);
    glUseProgram(formats->render_program);

    for (int layer = 0; layer < LAYERS; layer++) {
        target_bind(&formats->layers[layer]);
        glUniform1f(formats->phase_location, layer_phase(layer));
        fullscreen_draw(stage);
    }

    glDisable(GL_FRAMEBUFFER_SRGB);
    glUseProgram(formats->screen_program);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Formats *formats = state;
    (void)number;

    if (formats->technique == RENDER)
        render_layers(formats, stage);

    pattern_begin(stage);
    fullscreen_draw(stage);
}

static vec3s shown(const Storage *storage, vec3s color, float alpha)
{
    if (storage->channels == 1)
        return glms_vec3_scale(v3(1, 0.7f, 0.35f), color.x);
    if (storage->channels == 2)
        return v3(color.x, color.y, color.y);
    return glms_vec3_scale(color, storage->channels == 4 ? alpha : 1);
}

/* The sum of a texel and its three mirror images. Beyond the edge, the edge's. */
static vec3s mirrored_sum(const Image *image, int x, int y)
{
    const int column = x < image->width ? x : image->width - 1;
    const int row = y < image->height ? y : image->height - 1;
    vec3s sum = glms_vec3_zero();

    for (int i = 0; i < SAMPLES; i++)
        sum = glms_vec3_add(sum, pixel_color(image, i % 2 ? image->width - 1 - column : column,
                                             i / 2 ? image->height - 1 - row : row));
    return sum;
}

static vec3s sampled_color(const void *state, const Stage *stage, int x, int y)
{
    const Formats *formats = state;
    const int texels = formats->technique == FILTER ? 4 : 1;
    vec3s sum = glms_vec3_zero();
    (void)stage;

    for (int i = 0; i < texels; i++)
        sum = vec3_along(sum, mirrored_sum(&formats->lights, x + i % 2, y + i / 2),
                         sample_gain / (float)texels);
    return shown(formats->storage, sum, 1);
}

static vec3s rendered_color(const void *state, const Stage *stage, int x, int y)
{
    const Formats *formats = state;
    const int layer = (x / PATCH_SIDE + 3 * (y / PATCH_SIDE)) % LAYERS;
    const float turns = 3 * glms_vec2_norm2(pattern_place(stage, x, y)) + layer_phase(layer);
    const float level = fabsf(2 * (turns - floorf(turns)) - 1);
    const vec4s value = glms_vec4_lerp(v4(0.08f, 0.25f, 0.55f, 0.7f), v4(1, 0.72f, 0.3f, 1), level);

    return shown(formats->storage, glms_vec3(value), value.w);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Formats *formats = state;
    const float error = formats->storage->error;

    /* A rendered pixel is the product of two stored values, and every layer is drawn in full. */
    if (formats->technique == RENDER) {
        expect_near(stage, "the number of pixels drawn", (double)evidence->samples,
                    (LAYERS + 1.0) * stage->width * stage->height, 0);
        expect_pattern(stage, evidence, rendered_color, formats, screen_error + 2 * error);
        return;
    }

    /* A filter may work in 8 bits, and GL 3.3 lets it average sRGB texels before decoding them. */
    const float filter_error = formats->technique != FILTER ? 0
                               : formats->format == SRGB    ? 0.04f
                                                            : 2 / 255.0f;
    expect_pattern(stage, evidence, sampled_color, formats,
                   screen_error + SAMPLES * sample_gain * (error + filter_error));
}

const Workload formats_workload = {
    .name = "formats",
    .summary = "Sampling from, and rendering to, each storage format",
    .needs = "GL_EXT_texture_compression_s3tc for bc1 and bc3; snorm targets, to render to them",
    .proof = "pixels against the CPU's texels, within the format's precision; the pixel count",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Formats),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
};
