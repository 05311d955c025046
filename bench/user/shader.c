/* The user's own shaders, on a subject of their choice. docs/shaders.md lists what they get. */
#include "base/text.h"
#include "bench/user/inputs/varyings.h"
#include "bench/user/inspect.h"

#include <inttypes.h>
#include <string.h>

typedef struct Shader {
    Settings settings; /* first, since the parameters' offsets are those in a Settings */
    Pipeline pipeline;
    size_t written_words; /* of images and storage buffers, by the checked frame */
} Shader;

/* Shaders that race for a counter write a little more or less each time. */
static const double least_rewritten_share = 0.9;

static const char *validate(const void *state)
{
    return settings_objection(&((const Shader *)state)->settings);
}

static bool times_setup(const void *state)
{
    return ((const Shader *)state)->settings.compile_time;
}

/* A define's value counts too: it may name another define, a uniform, or `discard`. */
static const char *gather_code(Arena *arena, const Shader *shader)
{
    const Family defines = shader->settings.define;
    Text code = {0};

    for (int i = 0; i < shader->pipeline.pass_count; i++) {
        const UserSources *sources = &shader->pipeline.passes[i]->program.sources;

        for (ShaderKind kind = 0; kind < SHADER_KINDS; kind++) {
            if (sources->files[kind])
                text_printf(&code, "%s\n", source_code(arena, sources->files[kind]->text));
        }
    }
    FOR_EACH (const Member, define, defines.members, defines.count)
        text_printf(&code, "%s\n", define->text);
    return text_finish(&code, arena);
}

static const char *without_pass(const Pipeline *pipeline, const char *name)
{
    for (int i = 0; i < pipeline->pass_count; i++) {
        const char *pass = pipeline->passes[i]->program.sources.pass;

        if (text_starts_with(name, pass) && name[strlen(pass)] == '.')
            return name + strlen(pass) + 1;
    }
    return name;
}

/* A sweep over a mistyped name would measure the same thing again and again. */
static void refuse_unmentioned(Stage *stage, const Shader *shader, const char *key, Family family)
{
    const char *code = gather_code(stage->arena, shader);

    FOR_EACH (const Member, member, family.members, family.count) {
        const char *at = without_pass(&shader->pipeline, member->name);

        for (size_t length = 0; (length = source_next_word(&at)) > 0; at += length) {
            const char *word = arena_printf(stage->arena, "%.*s", (int)length, at);
            if (*word <= '9' || source_find(code, word))
                continue;

            const char *nearest = source_nearest(stage->arena, code, word);
            stage_fail(
                stage, STATUS_ERROR, "%s.%s: the shaders never mention %s%s", key, member->name,
                word, nearest ? arena_printf(stage->arena, "; did you mean \"%s\"?", nearest) : "");
        }
    }
}

static Work work_of(const Stage *stage, const Pipeline *pipeline)
{
    const Subject *subject = &pipeline->subject;
    const GLenum mode = subject->stored.mode;

    if (pipeline->compute.pass.present)
        return (Work){"invocations", compute_invocations(&pipeline->compute)};
    if (subject->fullscreen)
        return (Work){"pixels", (double)stage->width * stage->height * subject->instances};
    return (Work){mode == GL_POINTS    ? "points"
                  : mode == GL_LINES   ? "lines"
                  : mode == GL_PATCHES ? "patches"
                                       : "triangles",
                  (double)subject->primitive_count * subject->instances};
}

static void setup(void *state, Stage *stage)
{
    Shader *shader = state;
    const Settings *settings = &shader->settings;
    Pipeline *pipeline = &shader->pipeline;

    pipeline_compile(stage, pipeline, settings, NULL);
    for (int i = 0; i < pipeline->pass_count && stage_ok(stage); i++)
        varyings_verify(stage, &pipeline->passes[i]->program);

    refuse_unmentioned(stage, shader, "define", settings->define);
    refuse_unmentioned(stage, shader, "uniform", settings->uniform);
    refuse_unmentioned(stage, shader, "texture", settings->texture);
    refuse_unmentioned(stage, shader, "elements", settings->elements);
    refuse_unmentioned(stage, shader, "feed", settings->feed);

    pipeline_prepare(stage, pipeline, settings);
    pipeline_run_up(stage, pipeline, settings);
    stage->work = work_of(stage, pipeline);
}

static void frame(void *state, const Stage *stage, int number)
{
    (void)number;
    pipeline_draw(stage, &((Shader *)state)->pipeline);
}

static bool may_drop_fragments(const Pass *pass)
{
    return source_find(pass->program.code, "discard") ||
           source_find(pass->program.code, "gl_SampleMask");
}

/* What the buffer passes add to the frame's counts. */
typedef struct Share {
    uint64_t triangles;
    uint64_t samples;
    bool samples_known;
} Share;

static Share share_of_buffers(const Stage *stage, const Buffers *buffers)
{
    Share share = {.samples_known = true};

    FOR_EACH (const BufferPass, buffer, buffers->items, SHADERTOY_BUFFERS) {
        if (buffer->pass.present) {
            share.triangles++;
            share.samples += (uint64_t)stage->width * stage->height;
            share.samples_known &= !may_drop_fragments(&buffer->pass);
        }
    }
    return share;
}

static void fail_as_empty(Stage *stage, const Pass *image)
{
    const Names zero = image->inputs.zero_matrices;

    if (zero.count == 0)
        stage_fail(stage, STATUS_WRONG, "nothing was drawn: no fragment reached the frame");
    else
        stage_fail(stage, STATUS_WRONG,
                   "nothing was drawn, and the %s %s had no value; say what it is, as with "
                   "--set feed.%s=model_view_projection",
                   zero.count > 1 ? "matrices" : "matrix", names_join(stage->arena, zero, ", "),
                   zero.items[0]);
}

/* Each step knows more of the frame, as less of it is up to the user's code. */
static void check_image(Stage *stage, const Pipeline *pipeline, const Evidence *evidence)
{
    const Subject *subject = &pipeline->subject;
    const SourceFile *const *files = pipeline->image.program.sources.files;
    const bool amplified = files[SHADER_GEOMETRY] || files[SHADER_EVALUATION];
    const Share buffers = share_of_buffers(stage, &pipeline->buffers);
    const uint64_t instances = (uint64_t)subject->instances;
    const uint64_t pixels = instances * stage->width * stage->height + buffers.samples;

    if (evidence->samples == 0 || (buffers.samples_known && evidence->samples == buffers.samples))
        fail_as_empty(stage, &pipeline->image);
    if (amplified || !evidence->primitives_counted)
        subject_check_submitted(stage, subject);
    if (amplified)
        return;

    expect_primitives(stage, evidence, instances * subject->primitive_count + buffers.triangles);
    if (may_drop_fragments(&pipeline->image))
        return;

    /* A counter need only have 32 bits. */
    const bool uncovered = subject->fullscreen && buffers.samples_known && pixels <= UINT32_MAX &&
                           evidence->samples != pixels;

    if (uncovered && files[SHADER_VERTEX])
        stage_warn(stage,
                   "the vertex shader covers %.0f%% of the frame with the one triangle of "
                   "draw=fullscreen; for a model, use --set draw=teapot or --set mesh=FILE",
                   100 * (double)evidence->samples / (double)pixels);
    else if (uncovered)
        stage_fail(stage, STATUS_WRONG, "%" PRIu64 " pixels were drawn, not %" PRIu64,
                   evidence->samples, pixels);

    if (!subject->fullscreen && !files[SHADER_VERTEX] &&
        !source_find(pipeline->image.program.code, "gl_FragDepth"))
        subject_check_depth(stage, subject, evidence->depth);
}

static void check_compute(Stage *stage, Shader *shader)
{
    Pipeline *pipeline = &shader->pipeline;

    if (shader->written_words == 0)
        stage_fail(stage, STATUS_WRONG,
                   "the compute shader wrote nothing: no image or storage buffer changed");

    pipeline_wipe(pipeline);
    inputs_bind(&pipeline->compute.pass.inputs);
    compute_check_invocations(stage, &pipeline->compute);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    Shader *shader = state;
    Pipeline *pipeline = &shader->pipeline;

    shader->written_words = pipeline_count_written(pipeline);
    if (pipeline->image.present)
        check_image(stage, pipeline, evidence);
    if (stage_ok(stage))
        inspect_numbers(stage, pipeline);
    if (pipeline->compute.pass.present)
        check_compute(stage, shader);
    if (stage_ok(stage))
        inspect_flatness(stage, pipeline, evidence);
}

static void wipe(void *state, const Stage *stage)
{
    (void)stage;
    pipeline_wipe(&((Shader *)state)->pipeline);
}

static void check_timed(void *state, Stage *stage)
{
    Shader *shader = state;
    const size_t written = pipeline_count_written(&shader->pipeline);

    if ((double)written < least_rewritten_share * (double)shader->written_words)
        stage_fail(stage, STATUS_WRONG,
                   "the timed frames wrote %zu values, and the checked one %zu", written,
                   shader->written_words);
}

const Workload shader_workload = {
    .name = "shader",
    .summary = "Your own shaders, with defines, uniforms and textures that can be swept",
    .needs = "whatever the shaders' versions do; GL 4.0 for tessellation, 4.3 for compute",
    .proof = "that something was drawn or written; primitive count, pixel count and depth where "
             "the shaders leave them known",
    .revision = 2,
    .params = shader_params,
    .state_bytes = sizeof(Shader),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
    .wipe = wipe,
    .check_timed = check_timed,
    .times_setup = times_setup,
};
