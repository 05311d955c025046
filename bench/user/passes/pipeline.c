#include "bench/user/passes/pipeline.h"

#include "bench/gl/state.h"
#include "bench/user/passes/pass_sources.h"
#include "bench/user/passes/primitives.h"

#include <string.h>

static void build(Stage *stage, Pipeline *pipeline, Pass *pass, const UserSources *sources,
                  Clock clock)
{
    if (!stage_ok(stage) || (!sources->files[SHADER_FRAGMENT] && !sources->files[SHADER_COMPUTE]))
        return;

    *pass = (Pass){true, user_program_build(stage, sources, clock)};
    pipeline->passes[pipeline->pass_count++] = pass;
}

void pipeline_compile(Stage *stage, Pipeline *pipeline, const Settings *settings, Clock clock)
{
    const PassSources sources = pass_sources(stage->arena, settings);

    build(stage, pipeline, &pipeline->compute.pass, &sources.compute, clock);
    FOR_EACH (const int, index, sources.order, SHADERTOY_TARGETS) {
        BufferPass *buffer = &pipeline->buffers.items[pipeline->buffers.count];

        buffer->index = *index;
        build(stage, pipeline, &buffer->pass, &sources.buffers[*index], clock);
        pipeline->buffers.count += buffer->pass.present;
    }
    build(stage, pipeline, &pipeline->image, &sources.image, clock);
}

static void prepare_image(Stage *stage, Pipeline *pipeline, const Settings *settings,
                          const Supply *supply)
{
    const UserProgram *program = &pipeline->image.program;
    ShaderKind last = SHADER_GEOMETRY;

    while (!program->codes[last])
        last--;
    if (source_find(program->codes[last], "gl_PointSize"))
        state_size_points_in_shaders();

    pipeline->image.inputs = inputs_create(stage, program, supply);
    if (stage_ok(stage))
        primitives_upload(stage, &pipeline->model, program, settings, &pipeline->stores);
}

void pipeline_prepare(Stage *stage, Pipeline *pipeline, const Settings *settings)
{
    Supply supply = {
        .uniform = settings->uniform,
        .texture = settings->texture,
        .width = stage->width,
        .height = stage->height,
        .filter = settings->filter,
        .wrap = settings->wrap,
        .frame = settings->frame,
        .guess_lighting = settings->guess_lighting,
        .model = &pipeline->model,
        .stores = &pipeline->stores,
    };

    if (!stage_ok(stage))
        return;

    pipeline->stores = (Stores){settings->texture, settings->elements, settings->data,
                                (size_t)stage->width * stage->height};
    pipeline->model = model_create(stage, settings);
    pipeline->state = draw_state_create(stage, settings, pipeline->model.fullscreen);
    if (pipeline->compute.pass.present)
        compute_prepare(stage, &pipeline->compute, settings, &supply);

    buffers_prepare(stage, &pipeline->buffers, settings, &supply);
    if (pipeline->image.present && stage_ok(stage))
        prepare_image(stage, pipeline, settings, &supply);

    if (stage_ok(stage))
        inputs_bind(&pipeline->passes[0]->inputs);
    if (pipeline->image.present && pipeline->pass_count == 1)
        draw_state_switch(&pipeline->state, true);
}

static bool is_updated_in_place(const Store *store)
{
    return store->read && store->written;
}

static void name_passes(Stage *stage, Pipeline *pipeline)
{
    bool resets = false;

    FOR_EACH (const Store, store, pipeline->stores.items, pipeline->stores.count)
        resets |= is_updated_in_place(store);
    if (resets)
        stage_add_pass(stage, "reset");

    for (int i = 0; i < pipeline->pass_count && (resets || pipeline->pass_count > 1); i++) {
        char *name = arena_text(stage->arena, pipeline->passes[i]->program.sources.pass);
        char *underscore = strchr(name, '_');

        if (underscore)
            *underscore = '-';
        pipeline->passes[i]->index = stage_add_pass(stage, name);
    }
}

/* With one pass, all stays bound from set-up on. */
static void begin(const Stage *stage, const Pipeline *pipeline, const Pass *pass)
{
    if (stage->passes.count > 0)
        stage_begin_pass(stage, pass->index);
    if (pipeline->pass_count > 1)
        inputs_bind(&pass->inputs);
}

static void reset_and_compute(const Stage *stage, const Pipeline *pipeline)
{
    FOR_EACH (const Store, store, pipeline->stores.items, pipeline->stores.count) {
        if (is_updated_in_place(store))
            store_reset(store);
    }

    if (pipeline->compute.pass.present) {
        begin(stage, pipeline, &pipeline->compute.pass);
        compute_dispatch(&pipeline->compute);
    }
}

void pipeline_run_up(Stage *stage, Pipeline *pipeline, const Settings *settings)
{
    if (!stage_ok(stage))
        return;

    pipeline->buffers.share_stores = pipeline->stores.count > 0;
    if (pipeline->compute.pass.present)
        reset_and_compute(stage, pipeline);
    buffers_run_up(stage, &pipeline->buffers, settings->frame);

    /* A frame shows which of them are written, where the source does not. */
    if (pipeline->stores.count > 0 && pipeline->image.present)
        pipeline_draw(stage, pipeline);
    pipeline_count_written(stage, pipeline);

    if (!pipeline->image.present) {
        pipeline->picture = compute_picture(stage, &pipeline->stores);
        pipeline->picture_wiped = true;
        inputs_bind(&pipeline->compute.pass.inputs);
    }
    name_passes(stage, pipeline);
}

void pipeline_draw_before_image(const Stage *stage, const Pipeline *pipeline)
{
    const bool switches = pipeline->pass_count > 1;

    reset_and_compute(stage, pipeline);
    if (switches)
        draw_state_switch(&pipeline->state, false);
    buffers_draw(stage, &pipeline->buffers);

    if (switches)
        draw_state_switch(&pipeline->state, true);
    if (pipeline->image.present)
        begin(stage, pipeline, &pipeline->image);
}

static void draw_picture(const Stage *stage, const Target *picture)
{
    screen_bind(stage);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, picture->framebuffer);
    glBlitFramebuffer(0, 0, picture->width, picture->height, 0, 0, stage->width, stage->height,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

void pipeline_draw(const Stage *stage, Pipeline *pipeline)
{
    pipeline_draw_before_image(stage, pipeline);
    if (pipeline->picture_wiped)
        draw_picture(stage, &pipeline->picture);
    pipeline->picture_wiped = false;
    if (!pipeline->image.present)
        return;

    draw_state_begin(stage, &pipeline->state);
    model_draw(&pipeline->model);
    draw_state_end(stage, &pipeline->state);
    if (pipeline->stores.count > 0)
        glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

void pipeline_wipe(Pipeline *pipeline)
{
    FOR_EACH (const Store, store, pipeline->stores.items, pipeline->stores.count)
        store_reset(store);
    buffers_wipe(&pipeline->buffers);
    pipeline->picture_wiped = !pipeline->image.present;
}

size_t pipeline_count_written(Stage *stage, Pipeline *pipeline)
{
    size_t total = 0;

    FOR_EACH (Store, store, pipeline->stores.items, pipeline->stores.count) {
        Arena scratch = {0};
        const Words now = store_read(stage, &scratch, store, false);
        const Words initial = store_read(stage, &scratch, store, true);
        size_t changed = 0;

        for (size_t i = 0; i < now.count; i++)
            changed += now.items[i] != initial.items[i];
        store->written |= changed > 0;
        total += changed;
        arena_free(&scratch);
    }
    return total;
}
