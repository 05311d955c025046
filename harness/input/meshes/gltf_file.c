#include "harness/input/meshes/gltf_file.h"

#include "harness/input/meshes/binary_number.h"
#include "harness/input/meshes/mesh_file.h"
#include "harness/io/decode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char *const list_keys[GLTF_LISTS] = {
    "accessors", "buffers", "bufferViews", "materials", "meshes", "nodes", "scenes", "skins"};

bool gltf_is_sound(const Gltf *gltf)
{
    return gltf->file->problems->count == gltf->problems_before;
}

static size_t word_at(Bytes bytes, size_t offset)
{
    return offset + 4 <= bytes.size
               ? (size_t)binary_number(bytes.data + offset, (NumberType){NUMBER_UNSIGNED, 4}, false)
               : 0;
}

/* The JSON of a .glb. Its buffer follows, in version 2 behind a header of its own. */
static Bytes unpack(Gltf *gltf)
{
    const size_t json_start = 20;
    const Bytes file = gltf->file->bytes;
    const size_t json_bytes = word_at(file, 12);

    if (file.size < json_start || json_bytes > file.size - json_start) {
        problem(gltf->file->problems, gltf->file->path, "the file is cut short");
        return (Bytes){0};
    }

    const size_t start = json_start + json_bytes + (word_at(file, 4) == 1 ? 0 : 8);
    char *json = arena_alloc(gltf->file->builder->arena, json_bytes + 1, 1);

    if (start <= file.size)
        gltf->stored = (Bytes){file.data + start, file.size - start};
    return (Bytes){memcpy(json, file.data + json_start, json_bytes), json_bytes};
}

/* What is JSON, but beyond the limits of our reader, is read without the places of its values. */
static Document parse(const MeshFile *file, const char *text)
{
    Arena *arena = file->builder->arena;
    Problems trial = {0};
    Document document = json_parse(arena, file->path, text, &trial);
    const bool has_failed = trial.count > 0;
    cJSON *root = has_failed ? cJSON_ParseWithOpts(text, NULL, true) : NULL;

    problems_free(&trial);
    if (root)
        document = (Document){
            .arena = arena, .path = file->path, .text = text, .root = json_adopt(arena, root)};
    else if (has_failed)
        document = json_parse(arena, file->path, text, file->problems);
    document.problems = file->problems;
    return document;
}

static bool is_harmless(const char *extension)
{
    /* Those that are read, and the starts of those that are only about how a surface looks. */
    static const char *const starts[] = {"KHR_mesh_quantization", "EXT_mesh_gpu_instancing",
                                         "KHR_binary_glTF",       "KHR_materials_",
                                         "KHR_texture_",          "EXT_texture_",
                                         "MSFT_texture_",         "KHR_lights_",
                                         "EXT_lights_",           "KHR_technique"};

    for (int i = 0; i < COUNT_OF(starts); i++) {
        if (text_starts_with(extension, starts[i]))
            return true;
    }
    return false;
}

static void verify_demands(const Document *document)
{
    const cJSON *asset = json_get(document->root, "asset");
    const cJSON *least = json_optional(document, asset, "minVersion", JSON_TEXT);
    const cJSON *version = least ? least : json_get(asset, "version");
    const char *number = cJSON_IsString(version) ? version->valuestring : "2.0";
    const cJSON *required =
        json_optional(document, document->root, "extensionsRequired", JSON_ARRAY);
    const cJSON *name = NULL;

    if (strtod(number, NULL) >= 3 || (least && strtod(number, NULL) > 2))
        json_problem(document, version, "it needs glTF %.20s, and 2.0 is read", number);
    cJSON_ArrayForEach (name, required) {
        if (json_expect(document, name, JSON_TEXT) && !is_harmless(name->valuestring))
            json_problem(
                document, name,
                "it requires the extension %.80s, which is not read; export it without that",
                name->valuestring);
    }
}

bool gltf_open(Gltf *gltf, const MeshFile *file)
{
    Arena *arena = file->builder->arena;

    *gltf = (Gltf){.file = file, .problems_before = file->problems->count};
    const Bytes json = text_starts_with(file->bytes.data, "glTF") ? unpack(gltf) : file->bytes;
    const char *text =
        json.data ? decode_source(arena, file->path, json.data, json.size, file->problems) : NULL;
    if (!text)
        return false;

    gltf->document = parse(file, text);
    if (!json_expect(&gltf->document, gltf->document.root, JSON_OBJECT))
        return false;

    for (GltfList list = 0; list < GLTF_LISTS; list++) {
        const cJSON *items = json_get(gltf->document.root, list_keys[list]);

        for (const cJSON *item = items ? items->child : NULL; item; item = item->next)
            *ARENA_PUSH(arena, gltf->items[list], gltf->counts[list]) = item;
    }
    gltf->buffers = arena_alloc(arena, gltf->counts[GLTF_BUFFERS], sizeof *gltf->buffers);
    verify_demands(&gltf->document);
    return gltf_is_sound(gltf);
}

/* Version 1 refers to things by name. */
int gltf_index(const Gltf *gltf, GltfList list, const cJSON *reference)
{
    const double number = cJSON_GetNumberValue(reference);

    if (!reference || !gltf_is_sound(gltf))
        return -1;
    if (number >= 0 && number < gltf->counts[list] && number == floor(number))
        return (int)number;
    for (int i = 0; cJSON_IsString(reference) && i < gltf->counts[list]; i++) {
        if (text_equal(gltf->items[list][i]->string, reference->valuestring))
            return i;
    }

    json_problem(&gltf->document, reference, "this is none of the file's %d %s", gltf->counts[list],
                 list_keys[list]);
    return -1;
}

const cJSON *gltf_item(const Gltf *gltf, GltfList list, const cJSON *reference)
{
    const int index = gltf_index(gltf, list, reference);
    return index >= 0 && json_expect(&gltf->document, gltf->items[list][index], JSON_OBJECT)
               ? gltf->items[list][index]
               : NULL;
}

void gltf_vector(const Gltf *gltf, const cJSON *value, double *numbers, int count)
{
    if (!json_expect(&gltf->document, value, JSON_ARRAY))
        return;
    if (cJSON_GetArraySize(value) != count) {
        json_problem(&gltf->document, value, "this has to have %d numbers", count);
        return;
    }
    for (const cJSON *item = value->child; item && json_expect(&gltf->document, item, JSON_NUMBER);
         item = item->next)
        *numbers++ = item->valuedouble;
}

const cJSON *gltf_extension(const cJSON *object, const char *name)
{
    return json_get(json_get(object, "extensions"), name);
}

static Bytes from_base64(Arena *arena, const char *text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *bytes = arena_alloc(arena, strlen(text) + 1, 1);
    size_t size = 0;
    uint32_t bits = 0;

    for (int held = 0; *text && strchr(digits, *text); text++) {
        bits = bits << 6 | (uint32_t)(strchr(digits, *text) - digits);
        held += 6;
        if (held >= 8) {
            held -= 8;
            bytes[size++] = (char)(bits >> held & 0xff);
        }
    }
    return (Bytes){bytes, size};
}

/* Programs on Windows put backslashes in a URI. */
static const char *path_of_uri(Arena *arena, const char *uri)
{
    Text path = {0};

    for (const char *at = uri; *at; at++) {
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            text_add_char(&path, (char)strtol((const char[]){at[1], at[2], '\0'}, NULL, 16));
            at += 2;
        } else {
            text_add_char(&path, (char)(*at == '\\' ? '/' : *at));
        }
    }
    return text_finish(&path, arena);
}

static Bytes load_buffer(const Gltf *gltf, int index)
{
    Arena *arena = gltf->document.arena;
    const cJSON *buffer = gltf->items[GLTF_BUFFERS][index];
    const char *uri = json_text(&gltf->document, buffer, "uri", NULL);

    if (gltf->stored.data && ((!uri && index == 0) || text_equal(buffer->string, "binary_glTF")))
        return gltf->stored;
    if (!uri) {
        json_problem(&gltf->document, buffer, "this buffer has no \"uri\"");
        return (Bytes){0};
    }
    if (text_starts_with(uri, "data:"))
        return from_base64(arena, uri + strcspn(uri, ",") + (strchr(uri, ',') != NULL));

    const char *folder = path_folder(arena, gltf->file->path);
    const char *literal = path_join(arena, folder, uri);
    return file_read(
        arena, path_exists(literal) ? literal : path_join(arena, folder, path_of_uri(arena, uri)),
        (size_t)MESH_MAX_FILE_MEBIBYTES * MEBIBYTE, gltf->file->problems);
}

static size_t size_in(const Gltf *gltf, const cJSON *object, const char *key, double most)
{
    const cJSON *value = json_optional(&gltf->document, object, key, JSON_NUMBER);
    double number = 0;

    return value && json_to_whole(&gltf->document, value, 0, most, &number) ? (size_t)number : 0;
}

/* How the elements of an accessor, or of a part of a sparse one, are stored. */
typedef struct Storage {
    NumberType type;
    bool normalized;
    int components;
    size_t count;
} Storage;

static NumberType type_in(const Gltf *gltf, const cJSON *object)
{
    enum {
        FIRST_TYPE = 5120
    };
    static const NumberType types[] = {
        {NUMBER_SIGNED, 1}, {NUMBER_UNSIGNED, 1}, {NUMBER_SIGNED, 2}, {NUMBER_UNSIGNED, 2},
        {NUMBER_SIGNED, 4}, {NUMBER_UNSIGNED, 4}, {NUMBER_FLOAT, 4}};
    const cJSON *value = json_require(&gltf->document, object, "componentType", JSON_NUMBER);
    double number = 0;

    return types[value && json_to_whole(&gltf->document, value, FIRST_TYPE,
                                        FIRST_TYPE + COUNT_OF(types) - 1, &number)
                     ? (int)number - FIRST_TYPE
                     : 0];
}

/* From the view and the offset that `object` names. In version 1, it has the stride too. */
static void read_stored(const Gltf *gltf, const cJSON *object, Storage storage, double *numbers)
{
    const cJSON *view = gltf_item(gltf, GLTF_BUFFER_VIEWS, json_get(object, "bufferView"));
    const int index = gltf_index(gltf, GLTF_BUFFERS, json_get(view, "buffer"));
    if (index < 0 || storage.count == 0)
        return;

    Bytes *buffer = &gltf->buffers[index];
    if (!buffer->data)
        *buffer = load_buffer(gltf, index);

    const size_t element_bytes = storage.components * storage.type.size_bytes;
    const size_t given_stride =
        size_in(gltf, json_get(view, "byteStride") ? view : object, "byteStride", 255);
    const size_t stride = given_stride ? given_stride : element_bytes;
    const size_t start = size_in(gltf, view, "byteOffset", INT32_MAX);
    const size_t offset = size_in(gltf, object, "byteOffset", INT32_MAX);
    const double end =
        (double)offset + (double)(storage.count - 1) * (double)stride + (double)element_bytes;
    const double largest =
        ldexp(1, 8 * (int)storage.type.size_bytes - (storage.type.kind == NUMBER_SIGNED)) - 1;

    if (gltf_is_sound(gltf) && end > json_number(&gltf->document, view, "byteLength", end))
        json_problem(&gltf->document, object, "these elements go beyond their buffer view");
    if (gltf_is_sound(gltf) && (double)start + end > (double)buffer->size)
        json_problem(&gltf->document, object,
                     "these elements go beyond their buffer's %zu bytes; it may be cut short",
                     buffer->size);
    if (!gltf_is_sound(gltf) || !buffer->data)
        return;

    for (size_t i = 0; i < storage.count * storage.components; i++) {
        const size_t at = start + offset + i / storage.components * stride +
                          i % storage.components * storage.type.size_bytes;
        const double number = binary_number(buffer->data + at, storage.type, false);

        numbers[i] = storage.normalized && storage.type.kind != NUMBER_FLOAT
                         ? fmax(number / largest, -1)
                         : number;
    }
}

static void apply_sparse(const Gltf *gltf, Arena *arena, const cJSON *sparse, Storage whole,
                         double *numbers)
{
    const cJSON *indices = json_require(&gltf->document, sparse, "indices", JSON_OBJECT);
    Storage part = whole;

    part.count = size_in(gltf, sparse, "count", (double)whole.count);
    double *places = arena_alloc(arena, part.count, sizeof *places);
    double *values = arena_alloc(arena, part.count * part.components, sizeof *values);

    read_stored(gltf, indices,
                (Storage){.type = type_in(gltf, indices), .components = 1, .count = part.count},
                places);
    read_stored(gltf, json_require(&gltf->document, sparse, "values", JSON_OBJECT), part, values);
    for (size_t i = 0; i < part.count && gltf_is_sound(gltf); i++) {
        if (places[i] >= 0 && places[i] < (double)whole.count)
            memcpy(numbers + (size_t)places[i] * whole.components, values + i * whole.components,
                   whole.components * sizeof *values);
        else
            json_problem(&gltf->document, indices, "the sparse index %g is beyond its accessor",
                         places[i]);
    }
}

Accessor gltf_accessor(const Gltf *gltf, Arena *arena, const cJSON *reference, int components,
                       int count)
{
    const Document *document = &gltf->document;
    const cJSON *accessor = gltf_item(gltf, GLTF_ACCESSORS, reference);
    if (!accessor)
        return (Accessor){0};

    const char *type = components == 1    ? "SCALAR"
                       : components == 16 ? "MAT4"
                                          : arena_printf(arena, "VEC%d", components);
    const Storage storage = {.type = type_in(gltf, accessor),
                             .normalized = json_bool(document, accessor, "normalized", false),
                             .components = components,
                             .count = size_in(gltf, accessor, "count", 3.0 * MESH_MAX_PRIMITIVES)};

    if (!text_equal(json_required_text(document, accessor, "type"), type))
        json_problem(document, reference, "this accessor has to be of the type %s", type);
    if (storage.count < (size_t)count)
        json_problem(document, reference, "this accessor has %zu elements, and %d are needed",
                     storage.count, count);
    if (!gltf_is_sound(gltf))
        return (Accessor){0};

    double *numbers = arena_alloc(arena, storage.count * components + 1, sizeof *numbers);
    const cJSON *sparse = json_optional(document, accessor, "sparse", JSON_OBJECT);

    read_stored(gltf, accessor, storage, numbers);
    if (sparse)
        apply_sparse(gltf, arena, sparse, storage, numbers);
    return gltf_is_sound(gltf) ? (Accessor){numbers, (int)storage.count} : (Accessor){0};
}
