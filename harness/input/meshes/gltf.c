#include "harness/input/meshes/plain.h"

#include "harness/io/json.h"

/* Assimp takes the default for one of these that is no number. */
static const struct {
    const char *list;
    const char *keys[7];
} gltf_numbers[] = {
    {"nodes", {"mesh", "children", "matrix", "translation", "rotation", "scale"}},
    {"accessors", {"bufferView", "byteOffset", "componentType", "count"}},
    {"bufferViews", {"buffer", "byteOffset", "byteLength", "byteStride"}},
};

static void expect_numbers(const Document *document, const cJSON *value)
{
    if (!cJSON_IsArray(value)) {
        json_expect(document, value, JSON_NUMBER);
        return;
    }
    for (const cJSON *item = value->child; item; item = item->next)
        json_expect(document, item, JSON_NUMBER);
}

static void check_gltf(const Document *document)
{
    for (int i = 0; i < COUNT_OF(gltf_numbers); i++) {
        const cJSON *list = json_get(document->root, gltf_numbers[i].list);

        /* In glTF 1 these are objects, which refer to each other by name. */
        for (const cJSON *item = cJSON_IsArray(list) ? list->child : NULL; item;
             item = item->next) {
            for (const char *const *key = gltf_numbers[i].keys; *key; key++)
                expect_numbers(document, json_get(item, *key));
        }
    }
}

MeshFlaw gltf_make_plain(Arena *arena, const char *text, Text *plain)
{
    Problems problems = {0};
    Document document = json_parse(arena, "", text, &problems);

    /* What is JSON, but beyond the limits of our reader, is left to Assimp. */
    if (problems.count > 0) {
        cJSON *root = cJSON_ParseWithOpts(text, NULL, true);

        if (!root)
            return mesh_flaw_from(arena, &problems);
        cJSON_Delete(root);
    }
    problems_free(&problems);

    check_gltf(&document);
    text_add(plain, document.root && !document.flawed ? json_compact(arena, document.root) : text);
    return mesh_flaw_from(arena, &problems);
}
