#include "bench/user/passes/buffers.h"

#include "bench/user/inputs/uniforms.h"
#include "bench/user/passes/primitives.h"

static void clear(const FloatTarget *target, float level)
{
    target_bind(&target->target);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){level, level, level, level});
}

/* Unit 0 is bound anew for each pass. */
static void make_mipmaps(const BufferPass *buffer, const FloatTarget *target)
{
    if (buffer->mipmapped) {
        texture_bind(0, &target->texture);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
}

static FloatTarget create_target(Stage *stage, const BufferPass *buffer)
{
    const TextureSpec spec = {
        .format = GL_RGBA32F,
        .width = stage->width,
        .height = stage->height,
        .filter = buffer->mipmapped ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR,
    };
    FloatTarget target = {texture_create(stage, &spec)};

    target.target = target_create(stage, &(TargetSpec){{&target.texture}});
    if (stage_ok(stage)) {
        clear(&target, 0);
        make_mipmaps(buffer, &target);
    }
    return target;
}

static bool is_read_with_mipmaps(const Shadertoy *export, int buffer)
{
    for (int i = 0; export && i <= SHADERTOY_BUFFERS; i++) {
        const ShadertoyPass *pass = i < SHADERTOY_BUFFERS ? &export->buffers[i] : &export->image;

        FOR_EACH (const ShadertoyInput, input, pass->inputs, SHADERTOY_CHANNELS) {
            if (input->source == CHANNEL_BUFFER && input->buffer == buffer &&
                input->filter == FILTER_MIPMAP)
                return true;
        }
    }
    return false;
}

void buffers_prepare(Stage *stage, Buffers *buffers, const Settings *settings, Supply *supply)
{
    for (int i = 0; i < SHADERTOY_BUFFERS; i++) {
        BufferPass *buffer = &buffers->items[i];
        if (!buffer->pass.present)
            continue;

        buffer->mipmapped = is_read_with_mipmaps(settings->shadertoy, i);
        buffer->now = create_target(stage, buffer);
        buffer->before = create_target(stage, buffer);
        supply->buffers[i] = &buffer->before.texture;
    }

    for (int i = 0; i < SHADERTOY_BUFFERS && stage_ok(stage); i++) {
        BufferPass *buffer = &buffers->items[i];
        Supply own = *supply;
        if (!buffer->pass.present)
            continue;

        buffer->triangle = model_fullscreen(stage->arena, 1);
        own.model = &buffer->triangle;
        primitives_upload(stage, &buffer->triangle, &buffer->pass.program, &(Settings){0});
        buffer->pass.inputs = inputs_create(stage, &buffer->pass.program, &own);
        supply->buffers[i] = &buffer->now.texture;
    }
}

static bool is_remembered(const Buffers *buffers, int index)
{
    for (int reader = 0; reader <= index; reader++) {
        const Inputs *inputs = &buffers->items[reader].pass.inputs;

        FOR_EACH (const TextureBinding, binding, inputs->textures, inputs->texture_count) {
            if (binding->buffer == index)
                return true;
        }
    }
    return false;
}

static void remember(const BufferPass *buffer)
{
    const Target *now = &buffer->now.target;

    target_bind(&buffer->before.target);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, now->framebuffer);
    glBlitFramebuffer(0, 0, now->width, now->height, 0, 0, now->width, now->height,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    make_mipmaps(buffer, &buffer->before);
}

static void set_frame(const Stage *stage, const Buffers *buffers, int frame)
{
    FOR_EACH (const BufferPass, buffer, buffers->items, SHADERTOY_BUFFERS) {
        if (buffer->pass.present) {
            glUseProgram(buffer->pass.program.name);
            uniforms_set_frame(stage, &buffer->pass.inputs, frame);
        }
    }
}

void buffers_run_up(const Stage *stage, const Buffers *buffers, int frame)
{
    bool any = false;

    for (int i = 0; i < SHADERTOY_BUFFERS; i++)
        any |= is_remembered(buffers, i);

    for (int earlier = 0; any && earlier < frame; earlier++) {
        set_frame(stage, buffers, earlier);
        buffers_draw(stage, buffers);
        for (int i = 0; i < SHADERTOY_BUFFERS; i++) {
            if (is_remembered(buffers, i))
                remember(&buffers->items[i]);
        }
        glFlush();
    }
    set_frame(stage, buffers, frame);
}

void buffers_draw(const Stage *stage, const Buffers *buffers)
{
    FOR_EACH (const BufferPass, buffer, buffers->items, SHADERTOY_BUFFERS) {
        if (!buffer->pass.present)
            continue;

        stage_begin_pass(stage, buffer->pass.index);
        target_bind(&buffer->now.target);
        inputs_bind(&buffer->pass.inputs);
        model_draw(&buffer->triangle);
        make_mipmaps(buffer, &buffer->now);
    }
}

void buffers_wipe(const Buffers *buffers)
{
    /* Where a shader discards, the texels of earlier frames belong to the picture. */
    FOR_EACH (const BufferPass, buffer, buffers->items, SHADERTOY_BUFFERS) {
        if (buffer->pass.present && !source_find(buffer->pass.program.code, "discard"))
            clear(&buffer->now, 0.5f);
    }
}
