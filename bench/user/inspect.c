#include "bench/user/inspect.h"

#include "base/text.h"

#include <string.h>

/* Of a larger frame, only the lower left part is looked at. */
enum {
    MOST_SIDE = 4096,
    STRIP_ROWS = 64
};

static bool is_one_color(const Image *image, const float *depth, const uint8_t **color)
{
    *color = NULL;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        const uint8_t *pixel = image->rgba + 4 * i;

        if (depth && depth[i] >= 1)
            continue;
        if (*color && memcmp(*color, pixel, 3) != 0)
            return false;
        *color = pixel;
    }
    return *color;
}

void inspect_flatness(Stage *stage, const Pipeline *pipeline, const Evidence *evidence)
{
    const bool has_mesh = pipeline->image.present && !pipeline->model.fullscreen;
    const uint8_t *color = NULL;

    if (!is_one_color(&evidence->color, NULL, &color) &&
        !(has_mesh && stage->lacks_values &&
          is_one_color(&evidence->color, evidence->depth, &color)))
        return;

    stage->flat_frame = true;
    stage_warn(stage, "%s one flat colour, #%02x%02x%02x, so the shader may be skipping its work",
               has_mesh ? "all that is drawn has" : "the frame is", color[0], color[1], color[2]);
}

static void warn_of_numbers(Stage *stage, const char *what, size_t bad, size_t all,
                            const char *units)
{
    if (bad > 0)
        stage_warn(stage, "%s has NaN or infinite values in %zu of %zu %s", what, bad, all, units);
}

static size_t count_bad_pixels(const Target *target, int channels)
{
    Arena scratch = {0};
    float *strip = arena_alloc(&scratch, (size_t)target->width * STRIP_ROWS, 4 * sizeof *strip);
    size_t bad = 0;

    target_bind(target);
    for (int y = 0; y < target->height; y += STRIP_ROWS) {
        const int rows = (int)fmin(STRIP_ROWS, target->height - y);

        glReadPixels(0, y, target->width, rows, GL_RGBA, GL_FLOAT, strip);
        for (int pixel = 0; pixel < rows * target->width; pixel++) {
            bool finite = true;

            for (int channel = 0; channel < channels; channel++)
                finite &= isfinite(strip[4 * pixel + channel]) != 0;
            bad += !finite;
        }
    }

    arena_free(&scratch);
    return bad;
}

static void inspect_targets(Stage *stage, const char *what, const Target *targets, int count,
                            int channels)
{
    size_t bad = 0;

    FOR_EACH (const Target, target, targets, count)
        bad += count_bad_pixels(target, channels);
    warn_of_numbers(stage, what, bad, (size_t)targets->width * targets->height * count, "pixels");
}

/* The harness's framebuffer holds bytes, in which NaN looks like black. */
static void inspect_image(Stage *stage, const Pipeline *pipeline)
{
    TextureSpec spec = {.format = GL_RGBA32F,
                        .width = (int)fmin(stage->width, MOST_SIDE),
                        .height = (int)fmin(stage->height, MOST_SIDE)};
    const Texture color = texture_create(stage, &spec);

    spec.format = GL_DEPTH_COMPONENT24;
    const Texture depth = texture_create(stage, &spec);
    const Target target = target_create(stage, &(TargetSpec){{&color}, &depth});
    Model model = pipeline->model;

    if (!stage_ok(stage))
        return;

    pipeline_draw_before_image(stage, pipeline);
    target_bind(&target);
    glViewport(0, 0, stage->width, stage->height);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
    glClear(GL_DEPTH_BUFFER_BIT);

    glDisable(GL_BLEND);
    model.instances = model.fullscreen ? 1 : model.instances;
    model_draw(&model);
    if (pipeline->state.blends)
        glEnable(GL_BLEND);

    inspect_targets(stage, "the output", &target, 1, 3);
    screen_bind(stage);
    glDeleteFramebuffers(1, &target.framebuffer);
    glDeleteTextures(2, (GLuint[]){color.name, depth.name});
}

static void inspect_store(Stage *stage, const Store *store)
{
    Arena scratch = {0};
    const Words words = store_read(stage, &scratch, store, false);
    size_t bad = 0;

    for (size_t i = 0; i < words.count; i++) {
        float number = 0;

        memcpy(&number, &words.items[i], sizeof number);
        bad += !isfinite(number);
    }
    warn_of_numbers(stage, store->name, bad, words.count, "numbers");
    arena_free(&scratch);
}

void inspect_numbers(Stage *stage, const Pipeline *pipeline)
{
    FOR_EACH (const Store, store, pipeline->stores.items, pipeline->stores.count) {
        if (store->written && store->of_floats)
            inspect_store(stage, store);
    }

    FOR_EACH (const BufferPass, buffer, pipeline->buffers.items, pipeline->buffers.count)
        inspect_targets(stage, buffer->pass.program.sources.pass, buffer->now.faces,
                        buffer->now.texture.layers, 4);

    if (pipeline->image.present && has_feature(FEATURE_FLOAT_TARGETS))
        inspect_image(stage, pipeline);
}
