#include "bench/user/passes/buffers.h"

#include "bench/gl/state.h"
#include "bench/user/inputs/uniforms.h"
#include "bench/user/passes/primitives.h"

static void clear(const FloatTarget *target, float level)
{
    FOR_EACH (const Target, face, target->faces, target->texture.layers) {
        target_bind(face);
        glClearBufferfv(GL_COLOR, 0, (GLfloat[]){level, level, level, level});
    }
}

/* Unit 0 is bound anew for each pass. */
static void make_mipmaps(const BufferPass *buffer, const FloatTarget *target)
{
    if (buffer->mipmapped) {
        texture_bind(0, &target->texture);
        glGenerateMipmap(target->texture.target);
    }
}

static FloatTarget create_target(Stage *stage, const BufferPass *buffer)
{
    const bool cube = buffer->index == SHADERTOY_CUBE;
    const TextureSpec spec = {
        .target = cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
        .format = cube ? GL_RGBA16F : GL_RGBA32F,
        .width = cube ? SHADERTOY_CUBE_SIDE : stage->width,
        .height = cube ? SHADERTOY_CUBE_SIDE : stage->height,
        .filter = buffer->mipmapped ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR,
    };
    FloatTarget target = {texture_create(stage, &spec)};

    for (int face = 0; face < target.texture.layers; face++)
        target.faces[face] = target_create(stage, &(TargetSpec){{&target.texture}, .layer = face});
    if (cube)
        state_filter_across_faces();
    if (stage_ok(stage)) {
        clear(&target, 0);
        make_mipmaps(buffer, &target);
    }
    return target;
}

static bool is_read_with_mipmaps(const Shadertoy *export, int buffer)
{
    for (int i = 0; export && i <= SHADERTOY_TARGETS; i++) {
        const ShadertoyPass *pass = i < SHADERTOY_TARGETS ? &export->buffers[i] : &export->image;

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
    FOR_EACH (BufferPass, buffer, buffers->items, buffers->count) {
        buffer->mipmapped = is_read_with_mipmaps(settings->shadertoy, buffer->index);
        buffer->now = create_target(stage, buffer);
        buffer->before = create_target(stage, buffer);
        supply->buffers[buffer->index] = &buffer->before.texture;
    }

    for (int i = 0; i < buffers->count && stage_ok(stage); i++) {
        BufferPass *buffer = &buffers->items[i];
        Supply own = *supply;

        buffer->triangle = model_fullscreen(stage->arena, 1);
        own.model = &buffer->triangle;
        own.width = buffer->now.texture.width;
        own.height = buffer->now.texture.height;
        primitives_upload(stage, &buffer->triangle, &buffer->pass.program, &(Settings){0},
                          supply->stores);
        buffer->pass.inputs = inputs_create(stage, &buffer->pass.program, &own);
        buffer->face_location = glGetUniformLocation(buffer->pass.program.name, "sm4bench_face");
        supply->buffers[buffer->index] = &buffer->now.texture;
    }
}

static bool is_remembered(const Buffers *buffers, const BufferPass *buffer)
{
    for (const BufferPass *reader = buffers->items; reader <= buffer; reader++) {
        const Inputs *inputs = &reader->pass.inputs;

        FOR_EACH (const TextureBinding, binding, inputs->textures, inputs->texture_count) {
            if (binding->buffer == buffer->index)
                return true;
        }
    }
    return false;
}

static void remember(const BufferPass *buffer)
{
    for (int face = 0; face < buffer->now.texture.layers; face++) {
        const Target *now = &buffer->now.faces[face];

        target_bind(&buffer->before.faces[face]);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, now->framebuffer);
        glBlitFramebuffer(0, 0, now->width, now->height, 0, 0, now->width, now->height,
                          GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    make_mipmaps(buffer, &buffer->before);
}

static void set_frame(const Buffers *buffers, int frame)
{
    FOR_EACH (const BufferPass, buffer, buffers->items, buffers->count) {
        glUseProgram(buffer->pass.program.name);
        uniforms_set_frame(&buffer->pass.inputs, frame);
    }
}

void buffers_run_up(const Stage *stage, const Buffers *buffers, int frame)
{
    bool any = false;

    FOR_EACH (const BufferPass, buffer, buffers->items, buffers->count)
        any |= is_remembered(buffers, buffer);

    for (int earlier = 0; any && earlier < frame; earlier++) {
        set_frame(buffers, earlier);
        buffers_draw(stage, buffers);
        FOR_EACH (const BufferPass, buffer, buffers->items, buffers->count) {
            if (is_remembered(buffers, buffer))
                remember(buffer);
        }
        glFlush();
    }
    set_frame(buffers, frame);
}

void buffers_draw(const Stage *stage, const Buffers *buffers)
{
    FOR_EACH (const BufferPass, buffer, buffers->items, buffers->count) {
        stage_begin_pass(stage, buffer->pass.index);
        inputs_bind(&buffer->pass.inputs);

        for (int face = 0; face < buffer->now.texture.layers; face++) {
            target_bind(&buffer->now.faces[face]);
            if (buffer->face_location >= 0)
                glUniform1i(buffer->face_location, face);
            model_draw(&buffer->triangle);
        }
        if (buffers->share_stores)
            glMemoryBarrier(GL_ALL_BARRIER_BITS);
        make_mipmaps(buffer, &buffer->now);
    }
}

void buffers_wipe(const Buffers *buffers)
{
    /* Where a shader discards, the texels of earlier frames belong to the picture. */
    FOR_EACH (const BufferPass, buffer, buffers->items, buffers->count) {
        if (!source_find(buffer->pass.program.code, "discard"))
            clear(&buffer->now, 0.5f);
    }
}
