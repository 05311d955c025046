/* The user's own shaders, on a model of their choice. docs/shaders.md lists what they get. */
#include "base/text.h"
#include "bench/user/inputs/varyings.h"
#include "bench/user/repeat.h"

#include <string.h>

typedef struct Shader {
    Settings settings; /* first, since the parameters' offsets are those in a Settings */
    Pipeline pipeline;
    Repeat repeat;
} Shader;

static const char *validate(const void *state)
{
    return settings_objection(&((const Shader *)state)->settings);
}

static bool times_setup(const void *state)
{
    return ((const Shader *)state)->settings.compile_time;
}

/* A define's value counts too: it may name another define, a uniform, or `discard`. The
 * sampler in iCh0 is set as iChannel0. */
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
    for (int i = 0; i < SHADERTOY_CHANNELS; i++) {
        if (source_find(text_string(&code), shadertoy_struct_names[i]))
            text_printf(&code, "%s\n", shadertoy_channel_names[i]);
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

/* A block's instance or member is mentioned too, but goes by another name. */
static void refuse_unused_data(Stage *stage, const Shader *shader)
{
    const Pipeline *pipeline = &shader->pipeline;
    const Family data = shader->settings.data;

    FOR_EACH (const Member, member, data.members, data.count) {
        const char *name = without_pass(pipeline, member->name);
        bool is_taken = false;

        for (int i = 0; i < pipeline->pass_count; i++) {
            const Declarations all = pipeline->passes[i]->program.declarations;

            FOR_EACH (const Declaration, each, all.items, all.count)
                is_taken |= declared_as(each, "buffer") && text_equal(each->block, name);
        }
        FOR_EACH (const Store, store, pipeline->stores.items, pipeline->stores.count)
            is_taken |= store->buffer && text_equal(store->name, name);
        if (pipeline->image.present)
            is_taken |= declared_as(
                declarations_find(
                    declarations_read(stage->arena, pipeline->image.program.codes[SHADER_VERTEX]),
                    name),
                "in");
        if (!is_taken)
            stage_fail(stage, STATUS_ERROR,
                       "data.%s: that is neither the name of a storage block nor an input of the "
                       "vertex shader",
                       member->name);
    }
}

static Work work_of(const Stage *stage, const Pipeline *pipeline)
{
    const Model *model = &pipeline->model;

    if (pipeline->compute.pass.present)
        return (Work){"invocations", compute_invocations(&pipeline->compute)};
    if (model->fullscreen)
        return (Work){"pixels", (double)stage->width * stage->height * model->instances};
    return (Work){model_unit(model), (double)model->primitive_count * model->instances};
}

static void setup(void *state, Stage *stage)
{
    Shader *shader = state;
    const Settings *settings = &shader->settings;
    Pipeline *pipeline = &shader->pipeline;

    stage->counts_fragments = true;
    pipeline_compile(stage, pipeline, settings, NULL);
    for (int i = 0; i < pipeline->pass_count && stage_ok(stage); i++)
        varyings_verify(stage, &pipeline->passes[i]->program);

    refuse_unmentioned(stage, shader, "define", settings->define);
    refuse_unmentioned(stage, shader, "uniform", settings->uniform);
    refuse_unmentioned(stage, shader, "texture", settings->texture);
    refuse_unmentioned(stage, shader, "elements", settings->elements);
    refuse_unmentioned(stage, shader, "data", settings->data);
    refuse_unmentioned(stage, shader, "feed", settings->feed);

    pipeline_prepare(stage, pipeline, settings);
    if (stage_ok(stage))
        refuse_unused_data(stage, shader);
    pipeline_run_up(stage, pipeline, settings);
    if (stage_ok(stage) && pipeline->image.present &&
        (!pipeline->model.fullscreen || settings->files[SHADER_VERTEX]))
        stage->drawn = model_describe(stage->arena, &pipeline->model);
    stage->work = work_of(stage, pipeline);
}

static void frame(void *state, const Stage *stage, int number)
{
    (void)number;
    pipeline_draw(stage, &((Shader *)state)->pipeline);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    Shader *shader = state;
    const FrameCounts counts = check_frame(stage, &shader->pipeline, evidence);

    shader->repeat = repeat_probe(stage, &shader->pipeline, evidence, counts);
}

static void wipe(void *state, const Stage *stage)
{
    (void)stage;
    pipeline_wipe(&((Shader *)state)->pipeline);
}

static void check_timed(void *state, Stage *stage)
{
    Shader *shader = state;
    repeat_check(stage, &shader->pipeline, &shader->repeat);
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
