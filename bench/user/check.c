#include "bench/user/check.h"

#include "bench/gl/fragments.h"
#include "bench/user/inspect.h"

#include <inttypes.h>

static bool may_drop_fragments(const Pass *pass)
{
    return source_find(pass->program.code, "discard") ||
           source_find(pass->program.code, "gl_SampleMask");
}

/* What the buffer passes add to the frame's counts. */
typedef struct Share {
    uint64_t triangles;
    uint64_t fragments;
    bool fragments_known;
} Share;

static Share share_of_buffers(const Buffers *buffers)
{
    Share share = {.fragments_known = true};

    FOR_EACH (const BufferPass, buffer, buffers->items, buffers->count) {
        const Texture *texture = &buffer->now.texture;

        share.triangles += texture->layers;
        share.fragments += (uint64_t)texture->width * texture->height * texture->layers;
        share.fragments_known &= !may_drop_fragments(&buffer->pass);
    }
    return share;
}

bool check_knows_fragments(const Pipeline *pipeline)
{
    const SourceFile *const *files = pipeline->image.program.sources.files;

    for (ShaderKind kind = 0; kind < SHADER_FRAGMENT; kind++) {
        if (files[kind])
            return false;
    }
    return pipeline->image.present && !may_drop_fragments(&pipeline->image) &&
           !source_find(pipeline->image.program.code, "gl_FragDepth") &&
           share_of_buffers(&pipeline->buffers).fragments_known;
}

static void fail_as_empty(Stage *stage, const Pipeline *pipeline)
{
    const Names zero = pipeline->image.inputs.zero_matrices;

    if (zero.count == 0)
        stage_fail(stage, STATUS_WRONG, "nothing was drawn: no fragment reached the frame, from %s",
                   model_describe(stage->arena, &pipeline->model));
    else
        stage_fail(stage, STATUS_WRONG,
                   "nothing was drawn, and the %s %s had no value; say what it is, as with "
                   "--set feed.%s=model_view_projection",
                   zero.count > 1 ? "matrices" : "matrix", names_join(stage->arena, zero, ", "),
                   zero.items[0]);
}

/* Beyond what a pixel can count, the rest of a division is left to check. */
static void expect_last_layers(Stage *stage, Pipeline *pipeline, uint64_t in_buffers)
{
    const int rest = pipeline->model.instances % (MOST_FRAGMENTS_A_PIXEL + 1);

    fragments_begin(stage, OVERFLOW_WRAPS);
    pipeline_draw(stage, pipeline);
    if (fragments_end() != (uint64_t)rest * stage->width * stage->height + in_buffers)
        stage_fail(stage, STATUS_WRONG, "not all of the %d instances were drawn",
                   pipeline->model.instances);
}

/* Each step knows more of the frame, as less of it is up to the user's code. */
static void check_image(Stage *stage, Pipeline *pipeline, const Evidence *evidence)
{
    const Model *model = &pipeline->model;
    const DrawState *state = &pipeline->state;
    const SourceFile *const *files = pipeline->image.program.sources.files;
    const bool amplified = files[SHADER_GEOMETRY] || files[SHADER_EVALUATION];
    const Share buffers = share_of_buffers(&pipeline->buffers);
    const uint64_t instances = (uint64_t)model->instances;
    const uint64_t layers = instances < MOST_FRAGMENTS_A_PIXEL ? instances : MOST_FRAGMENTS_A_PIXEL;
    const uint64_t pixels = layers * stage->width * stage->height + buffers.fragments;

    if (evidence->fragments == 0 ||
        (buffers.fragments_known && evidence->fragments == buffers.fragments))
        fail_as_empty(stage, pipeline);
    if (amplified || !evidence->primitives_counted)
        model_check_submitted(stage, model);
    if (amplified)
        return;

    expect_primitives(stage, evidence, instances * model->primitive_count + buffers.triangles);
    if (may_drop_fragments(&pipeline->image))
        return;

    const bool covers_frame = model->fullscreen && buffers.fragments_known;
    const bool uncovered = covers_frame && evidence->fragments != pixels;

    if (uncovered && files[SHADER_VERTEX])
        stage_warn(stage,
                   "the vertex shader covers %.0f%% of the frame with the one triangle of "
                   "draw=fullscreen; use --set vertices=N, or for a model --set draw=teapot or "
                   "--set mesh=FILE",
                   100 * (double)evidence->fragments / (double)pixels);
    else if (uncovered)
        stage_fail(stage, STATUS_WRONG, "%" PRIu64 " pixels were drawn, not %" PRIu64,
                   evidence->fragments, pixels);

    if (covers_frame && !uncovered && layers < instances)
        expect_last_layers(stage, pipeline, buffers.fragments);
    if (state->tests_depth && !state->culls && !state->multisampled && !files[SHADER_VERTEX] &&
        !source_find(pipeline->image.program.code, "gl_FragDepth"))
        model_check_depth(stage, model, evidence->depth);
}

static void check_compute(Stage *stage, Pipeline *pipeline, size_t written_words)
{
    if (written_words == 0)
        stage_fail(stage, STATUS_WRONG,
                   "the compute shader wrote nothing: no image or storage buffer changed");

    pipeline_wipe(pipeline);
    compute_check_groups(stage, &pipeline->compute);
}

FrameCounts check_frame(Stage *stage, Pipeline *pipeline, const Evidence *evidence)
{
    const FrameCounts counts = {pipeline->image.present ? evidence->fragments : 0,
                                pipeline_count_written(stage, pipeline)};

    if (pipeline->image.present)
        check_image(stage, pipeline, evidence);
    if (stage_ok(stage))
        inspect_numbers(stage, pipeline);
    if (pipeline->compute.pass.present)
        check_compute(stage, pipeline, counts.written_words);
    if (stage_ok(stage))
        inspect_flatness(stage, pipeline, evidence);
    return counts;
}
