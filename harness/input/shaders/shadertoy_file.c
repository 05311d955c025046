#include "harness/input/shaders/shadertoy_file.h"

#include "harness/input/shaders/shadertoy_media.h"

#include <string.h>

typedef enum PassType {
    PASS_IMAGE,
    PASS_BUFFER,
    PASS_COMMON,
    PASS_SOUND,
    PASS_CUBEMAP,
} PassType;

typedef enum InputType {
    INPUT_BUFFER,
    INPUT_KEYBOARD,
    INPUT_TEXTURE,
    INPUT_CUBEMAP,
    INPUT_VOLUME,
    INPUT_VIDEO,
    INPUT_WEBCAM,
    INPUT_MUSIC,
    INPUT_MUSIC_STREAM,
    INPUT_MICROPHONE,
} InputType;

/* Each in the order of its enum. */
static const char *const pass_types[] = {"image", "buffer", "common", "sound", "cubemap", NULL};
static const char *const input_types[] = {"buffer",      "keyboard", "texture", "cubemap",
                                          "volume",      "video",    "webcam",  "music",
                                          "musicstream", "mic",      NULL};
static const char *const filters[] = {"linear", "nearest", "mipmap", NULL};
static const char *const wraps[] = {"clamp", "repeat", NULL};

/* A row for keys that are down, just pressed, and toggled; and for a spectrum and a wave. */
static const Medium keyboard = {256, 3, .red_only = true};
static const Medium sound = {512, 2, .red_only = true, .plays = true};

typedef struct Reader {
    const Document *document;
    const cJSON *buffers[SHADERTOY_TARGETS];
    int listed[SHADERTOY_BUFFERS]; /* A to D, as the export orders them */
    int listed_count;
    const SourceFile *common;
    uint64_t hash;
} Reader;

bool shadertoy_is_export(const char *text)
{
    return strstr(text, "\"renderpass\"") && !strcasestr(text, "\"workload\"");
}

static const cJSON *find_passes(const Document *document)
{
    const cJSON *shader = document->root;

    if (json_get(shader, "shaders"))
        shader = json_get(shader, "shaders");
    if (cJSON_IsArray(shader) && cJSON_GetArraySize(shader) != 1) {
        json_problem(document, shader, "the export holds %d shaders; give each a file of its own",
                     cJSON_GetArraySize(shader));
        return NULL;
    }

    shader = cJSON_IsArray(shader) ? shader->child : shader;
    if (json_get(shader, "Shader"))
        shader = json_get(shader, "Shader");
    if (!json_expect(document, shader, JSON_OBJECT))
        return NULL;
    return json_require(document, shader, "renderpass", JSON_ARRAY);
}

/* The site and the API have different keys for some things. */
static const char *either_key(const cJSON *object, const char *key, const char *other_key)
{
    return json_get(object, other_key) ? other_key : key;
}

/* -1 after a problem. */
static int type_of(const Document *document, const cJSON *object, const char *const *types)
{
    if (!json_expect(document, object, JSON_OBJECT))
        return -1;

    const char *key = either_key(object, "type", "ctype");
    return json_keyword(document, json_require(document, object, key, JSON_TEXT), types, -1);
}

/* Shadertoy writes truth values as text. */
static bool flag(const cJSON *sampler, const char *key, bool fallback)
{
    const cJSON *value = json_get(sampler, key);
    return value ? cJSON_IsTrue(value) || text_equal(cJSON_GetStringValue(value), "true")
                 : fallback;
}

/* "Buffer A" and "Buf A" are 0. A buffer with another name takes the first free place. */
static void place_buffer(Reader *reader, const cJSON *pass)
{
    const char *name = json_text(reader->document, pass, "name", "");
    int index = *name ? name[strlen(name) - 1] - 'A' : -1;

    if (index < 0 || index >= SHADERTOY_BUFFERS || reader->buffers[index]) {
        for (index = 0; index < SHADERTOY_BUFFERS && reader->buffers[index];)
            index++;
    }

    if (index == SHADERTOY_BUFFERS) {
        json_problem(reader->document, pass, "more than %d buffers", SHADERTOY_BUFFERS);
        return;
    }
    reader->buffers[index] = pass;
    reader->listed[reader->listed_count++] = index;
}

/* The buffers that are there take each other's turns. */
static void order_buffers(Reader *reader, int order[SHADERTOY_BUFFERS])
{
    bool alphabetical = true;

    for (int i = 0, next = 0; i < SHADERTOY_BUFFERS; i++) {
        order[i] = reader->buffers[i] ? reader->listed[next++] : i;
        alphabetical &= order[i] == i;
    }
    if (!alphabetical)
        reader->hash = hash_bytes(reader->hash, order, SHADERTOY_BUFFERS * sizeof *order);
}

static bool shows(const cJSON *input, const cJSON *pass)
{
    const cJSON *output = cJSON_GetArrayItem(json_get(pass, "outputs"), 0);
    return cJSON_Compare(json_get(output, "id"), json_get(input, "id"), true);
}

/* The buffer that an input shows, or -1 if the export has no such pass. */
static int buffer_of(const Reader *reader, const cJSON *input, const char *media)
{
    for (int i = 0; i < SHADERTOY_BUFFERS; i++) {
        if (shows(input, reader->buffers[i]))
            return i;
    }

    /* The picture that stands for a buffer is named buffer00.png to buffer03.png. */
    const int index = text_starts_with(media, "buffer0") ? media[strlen("buffer0")] - '0' : -1;
    return index >= 0 && index < SHADERTOY_BUFFERS && reader->buffers[index] ? index : -1;
}

static ShadertoyInput read_input(const Reader *reader, const cJSON *json)
{
    const Document *document = reader->document;
    const cJSON *sampler = json_optional(document, json, "sampler", JSON_OBJECT);
    const int type = type_of(document, json, input_types);
    const char *media =
        path_base(json_text(document, json, either_key(json, "filepath", "src"), ""));
    ShadertoyInput input = {
        .filter = json_keyword(document, json_get(sampler, "filter"), filters, FILTER_LINEAR),
        .wrap = json_keyword(document, json_get(sampler, "wrap"), wraps, WRAP_CLAMP),
        .upside_down = !flag(sampler, "vflip", true),
        .srgb = flag(sampler, "srgb", false),
    };
    const cJSON *cube = reader->buffers[SHADERTOY_CUBE];

    input.shape = type == INPUT_CUBEMAP  ? CHANNEL_CUBE
                  : type == INPUT_VOLUME ? CHANNEL_VOLUME
                                         : CHANNEL_FLAT;
    if (type == INPUT_BUFFER) {
        input.buffer = buffer_of(reader, json, media);
        input.source = input.buffer < 0 ? CHANNEL_EMPTY : CHANNEL_BUFFER;
    } else if (type == INPUT_CUBEMAP && (shows(json, cube) || text_equal(media, "cubemap00.png"))) {
        input.buffer = SHADERTOY_CUBE;
        input.source = cube ? CHANNEL_BUFFER : CHANNEL_EMPTY;
    } else if (type == INPUT_KEYBOARD) {
        input.medium = keyboard;
    } else if (type >= INPUT_TEXTURE) {
        input.source = CHANNEL_MEDIA;
        input.media = *media ? media : input_types[type];
        input.medium = type >= INPUT_MUSIC ? sound : media_describe(media);
        input.medium.plays |= type == INPUT_VIDEO;
        if (type == INPUT_TEXTURE)
            input.image = media_find_image(document, media);
        if (type == INPUT_CUBEMAP)
            input.image = media_find_cube(document, media, flag(sampler, "vflip", false));
    }
    return input;
}

/* Whether the code can tell an input's size or time without sampling it. */
static bool asks_about_inputs(const SourceFile *source)
{
    return source &&
           (strstr(source->text, "iChannelResolution") || strstr(source->text, "iChannelTime"));
}

static void hash_input(Reader *reader, const ShadertoyInput *input, bool asked_about)
{
    const Medium *medium = &input->medium;
    const int description[] = {medium->width, medium->height, medium->red_only, medium->plays};
    const DeepImage *image = input->image;
    const int facts[] = {
        input->source, input->shape,       input->buffer, input->filter,
        input->wrap,   input->upside_down, input->srgb,   image ? image->width : 0};

    reader->hash = hash_bytes(reader->hash, facts, sizeof facts);
    if (asked_about || medium->width > 0)
        reader->hash = hash_bytes(reader->hash, description, sizeof description);
    if (image)
        reader->hash = hash_bytes(reader->hash, image->rgba,
                                  4 * sizeof *image->rgba * image->width * image->height);
}

/* Its path names the tab, whose lines a log counts. */
static const SourceFile *read_code(Reader *reader, const cJSON *pass, const char *tab)
{
    const Document *document = reader->document;
    SourceFile *source = arena_alloc(document->arena, 1, sizeof *source);
    Text text = {0};

    for (const char *at = json_required_text(document, pass, "code"); *at; at++) {
        if (*at != '\r' || at[1] != '\n')
            text_add_char(&text, *at == '\r' ? '\n' : *at);
    }

    *source = (SourceFile){arena_printf(document->arena, "%s (%s)", document->path, tab),
                           text_finish(&text, document->arena)};
    reader->hash = hash_text(hash_text(reader->hash, tab), source->text);
    return source;
}

static ShadertoyPass read_pass(Reader *reader, const cJSON *json, const char *tab)
{
    const Document *document = reader->document;
    const cJSON *inputs = json_optional(document, json, "inputs", JSON_ARRAY);
    ShadertoyPass pass = {read_code(reader, json, tab)};
    const cJSON *input = NULL;

    cJSON_ArrayForEach (input, inputs) {
        const cJSON *number = json_get(input, "channel");
        double channel = 0;

        if (!number)
            json_problem(document, input, "an input needs a \"channel\"");
        else if (json_to_whole(document, number, 0, SHADERTOY_CHANNELS - 1, &channel))
            pass.inputs[(int)channel] = read_input(reader, input);
    }

    FOR_EACH (const ShadertoyInput, each, pass.inputs, SHADERTOY_CHANNELS)
        hash_input(reader, each,
                   asks_about_inputs(pass.source) || asks_about_inputs(reader->common));
    return pass;
}

ShadertoyFile shadertoy_parse(Arena *arena, const char *path, const char *text, Problems *problems)
{
    const int problems_before = problems->count;
    const Document document = json_parse(arena, path, text, problems);
    const cJSON *passes = document.root ? find_passes(&document) : NULL;
    Shadertoy *shadertoy = arena_alloc(arena, 1, sizeof *shadertoy);
    Reader reader = {&document, .hash = HASH_START};
    const cJSON *image = NULL;
    const cJSON *pass = NULL;

    /* A sound pass draws nothing. */
    cJSON_ArrayForEach (pass, passes) {
        const int type = type_of(&document, pass, pass_types);

        if (type == PASS_IMAGE)
            image = pass;
        else if (type == PASS_BUFFER)
            place_buffer(&reader, pass);
        else if (type == PASS_COMMON)
            reader.common = read_code(&reader, pass, "Common");
        else if (type == PASS_CUBEMAP && reader.buffers[SHADERTOY_CUBE])
            json_problem(&document, pass, "more than one pass of the type \"cubemap\"");
        else if (type == PASS_CUBEMAP)
            reader.buffers[SHADERTOY_CUBE] = pass;
    }

    shadertoy->common = reader.common;
    order_buffers(&reader, shadertoy->order);
    for (int i = 0; i < SHADERTOY_TARGETS; i++) {
        const char *tab =
            i == SHADERTOY_CUBE ? "Cube A" : arena_printf(arena, "Buffer %c", 'A' + i);

        if (reader.buffers[i])
            shadertoy->buffers[i] = read_pass(&reader, reader.buffers[i], tab);
    }

    if (image)
        shadertoy->image = read_pass(&reader, image, "Image");
    else if (passes)
        json_problem(&document, passes, "no pass has the type \"image\"");
    return (ShadertoyFile){problems->count == problems_before ? shadertoy : NULL, reader.hash};
}

ShadertoyFile shadertoy_load(Arena *arena, const char *path, Problems *problems)
{
    const char *text = file_read_text(arena, path, MAX_EXPORT_BYTES, problems);
    return text ? shadertoy_parse(arena, path, text, problems) : (ShadertoyFile){0};
}
