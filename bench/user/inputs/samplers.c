#include "bench/user/inputs/samplers.h"

#include "base/text.h"
#include "bench/user/inputs/channels.h"
#include "bench/user/inputs/storage.h"
#include "bench/user/inputs/textures.h"
#include "bench/user/inputs/unset.h"

enum {
    MAX_TEXTURES = 47
};

static const struct {
    GLenum type;
    GLenum target;
} targets[] = {
    {GL_SAMPLER_1D, GL_TEXTURE_1D},
    {GL_SAMPLER_2D, GL_TEXTURE_2D},
    {GL_SAMPLER_2D_RECT, GL_TEXTURE_RECTANGLE},
    {GL_SAMPLER_2D_ARRAY, GL_TEXTURE_2D_ARRAY},
    {GL_SAMPLER_3D, GL_TEXTURE_3D},
    {GL_SAMPLER_CUBE, GL_TEXTURE_CUBE_MAP},
};

/* One sampler, or one element of an array of them. */
typedef struct Request {
    Stage *stage;
    const Inputs *inputs;
    const char *name;
    const char *key; /* that would set it and no other */
    Sampling sampling;
    int channel;                    /* N for iChannelN, else -1 */
    const ShadertoyInput *exported; /* what an export says of that channel */
} Request;

static TextureBinding own(const Request *request, Texture texture)
{
    return (TextureBinding){request->name, texture, .buffer = -1};
}

static TextureBinding shared(const Request *request, const Texture *texture, int buffer)
{
    const Sampling plain = {GL_TEXTURE_2D, FILTER_LINEAR, WRAP_CLAMP};

    if (request->sampling.target != texture->target)
        stage_fail(request->stage, STATUS_ERROR, "%s has to be a %s to read that pass",
                   request->name, texture->target == GL_TEXTURE_2D ? "sampler2D" : "samplerCube");
    return (TextureBinding){request->name, *texture,
                            sampler_create(request->exported ? &request->sampling : &plain),
                            buffer};
}

static TextureBinding from_feed(const Request *request, Feed feed)
{
    const Supply *supply = &request->inputs->supply;
    const int buffer =
        feed >= FEED_BUFFER_A && feed <= FEED_CUBE_A ? (int)feed - FEED_BUFFER_A : -1;
    const Store *computed = feed == FEED_COMPUTED ? storage_image(supply->stores, NULL) : NULL;

    if (feed == FEED_NOISE)
        return own(request, texture_of_noise(request->stage, &request->sampling));
    if (feed == FEED_ZERO)
        return own(request, texture_of_zeros(request->stage, &request->sampling));
    if (buffer >= 0 && supply->buffers[buffer])
        return shared(request, supply->buffers[buffer], buffer);
    if (computed)
        return shared(request, &computed->texture, -1);

    stage_fail(request->stage, STATUS_ERROR, "feed.%s: %s %s", request->name,
               buffer >= 0 || feed == FEED_COMPUTED ? "no shader makes" : "a sampler cannot take",
               feed_choices[feed].name);
    return own(request, (Texture){0});
}

static TextureBinding from_image(const Request *request, const DeepImage *image)
{
    const char *key = arena_printf(request->stage->arena, "texture.%s", request->name);
    Sampling sampling = request->sampling;

    /* A picture of the user's choice keeps its colours. */
    sampling.medium.red_only &= request->exported && image == request->exported->image;
    return own(request, texture_of_image(request->stage, key, image, &sampling));
}

/* For a sampler of which neither the user nor an export says anything. */
static TextureBinding assume(const Request *request)
{
    const Supply *supply = &request->inputs->supply;
    const char *media = request->exported ? request->exported->media : NULL;
    const bool flat = request->sampling.target == GL_TEXTURE_2D;
    const Store *namesake = flat ? storage_image(supply->stores, request->name) : NULL;
    const bool shows_compute = flat && storage_image(supply->stores, NULL) &&
                               request->inputs->program->codes[SHADER_FRAGMENT] &&
                               request->inputs->texture_count == 0;
    Stage *stage = request->stage;

    if (namesake)
        return shared(request, &namesake->texture, -1);

    const bool shows_cube = request->sampling.target == GL_TEXTURE_CUBE_MAP && !media &&
                            supply->buffers[SHADERTOY_CUBE];
    const Feed guess =
        shows_cube ? FEED_CUBE_A
        : flat && !media && request->channel >= 0 && supply->buffers[request->channel]
            ? FEED_BUFFER_A + request->channel
        : shows_compute ? FEED_COMPUTED
                        : FEED_NONE;
    if (guess != FEED_NONE) {
        stage_warn(stage, "the sampler %s reads %s, as a guess; confirm it with --set feed.%s=%s",
                   request->name, feed_choices[guess].name, request->key, feed_choices[guess].name);
        return from_feed(request, guess);
    }

    warn_unset(stage, arena_printf(
                          stage->arena,
                          "the sampler %s has no image%s, and reads noise; name one with "
                          "--set texture.%s=FILE, or confirm it with --set feed.%s=noise",
                          request->name,
                          media ? arena_printf(stage->arena, " (the export lacks %s)", media) : "",
                          request->key, request->key));
    return from_feed(request, FEED_NOISE);
}

static const Member *setting(const Request *request, Family family, const Uniform *uniform,
                             bool only_of_pass)
{
    const char *pass = request->inputs->program->sources.pass;

    if (only_of_pass)
        return family_find_in_pass(family, pass, request->name);

    const Member *member = family_find(family, pass, request->name);
    return member ? member : uniform_member(request->stage->arena, family, pass, uniform);
}

/* A setting for all passes leaves alone a channel that the export connects to a buffer. */
static TextureBinding choose(const Request *request, const Uniform *uniform)
{
    const Inputs *inputs = request->inputs;
    const ShadertoyInput *exported = request->exported;
    const bool connected = exported && exported->source == CHANNEL_BUFFER;

    for (int general = 0; general <= !connected; general++) {
        const Member *image = setting(request, inputs->supply.texture, uniform, !general);
        const Member *fed = setting(request, inputs->program->sources.feed, uniform, !general);

        if (image)
            return from_image(request, image->image);
        if (fed)
            return from_feed(request, fed->choice);
    }

    if (connected)
        return from_feed(request, FEED_BUFFER_A + exported->buffer);
    if (exported && exported->source == CHANNEL_EMPTY)
        return from_feed(request, FEED_ZERO);
    return exported && exported->image ? from_image(request, exported->image) : assume(request);
}

static Request make_request(Stage *stage, const Inputs *inputs, const char *name, GLenum target)
{
    const UserSources *sources = &inputs->program->sources;
    const Supply *supply = &inputs->supply;
    Request request = {stage, inputs, name, name, {target, supply->filter, supply->wrap}, -1};

    for (int i = 0; i < SHADERTOY_CHANNELS; i++) {
        if (text_equal(name, shadertoy_channel_names[i]))
            request.channel = i;
    }
    for (int i = 0; i < SHADERTOY_TARGETS; i++) {
        if (supply->buffers[i])
            request.key = arena_printf(stage->arena, "%s.%s", sources->pass, name);
    }

    if (sources->exported && request.channel >= 0) {
        const ShadertoyInput *input = &sources->exported->inputs[request.channel];

        request.exported = input;
        request.sampling = (Sampling){target,      input->filter, input->wrap, input->upside_down,
                                      input->srgb, input->medium};
    }
    return request;
}

void samplers_apply(Stage *stage, Inputs *inputs, const Uniform *uniform)
{
    Arena *arena = stage->arena;
    GLint *units = arena_alloc(arena, uniform->elements, sizeof *units);
    GLenum target = 0;

    for (int i = 0; i < COUNT_OF(targets); i++)
        target = targets[i].type == uniform->type ? targets[i].target : target;

    if (!target)
        stage_fail(stage, STATUS_ERROR,
                   "the uniform %s cannot be set: its type has to be made of numbers, or be "
                   "sampler1D, sampler2D, sampler2DRect, sampler2DArray, sampler3D, samplerCube or "
                   "image2D",
                   uniform->name);
    if (uniform_member(arena, inputs->supply.uniform, inputs->program->sources.pass, uniform))
        stage_fail(stage, STATUS_ERROR, "uniform.%s: a sampler takes an image, as texture.%s",
                   uniform->name, uniform->name);
    if (inputs->texture_count + uniform->elements > MAX_TEXTURES)
        stage_fail(stage, STATUS_ERROR, "more textures than the limit of %d", MAX_TEXTURES);

    for (int i = 0; i < uniform->elements && stage_ok(stage); i++) {
        const int channel = channel_of_member(uniform->name, "sampler");
        const char *name = channel >= 0        ? shadertoy_channel_names[channel]
                           : uniform->in_array ? arena_printf(arena, "%s[%d]", uniform->name, i)
                                               : uniform->name;
        const Request request = make_request(stage, inputs, name, target);
        const TextureBinding binding = choose(&request, uniform);

        units[i] = inputs->texture_count;
        *ARENA_PUSH(arena, inputs->textures, inputs->texture_count) = binding;
    }
    if (stage_ok(stage))
        glUniform1iv(uniform->location, uniform->elements, units);
}

const Texture *samplers_texture(const Inputs *inputs, const char *name)
{
    FOR_EACH (const TextureBinding, binding, inputs->textures, inputs->texture_count) {
        if (text_equal(binding->name, name))
            return &binding->texture;
    }
    return NULL;
}
