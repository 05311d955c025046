#include "harness/scenario/bind.h"

#include "harness/io/mesh_file.h"
#include "harness/io/png_file.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_SOURCE_BYTES = MEBIBYTE
};

static void bind_table(const Param *table, const cJSON *params, char *state)
{
    for (const Param *param = table; param->name; param++) {
        const cJSON *value = json_get(params, param->name);
        void *field = state + param->offset;
        if (!value)
            continue;

        if (param->type == PARAM_INT)
            *(int *)field = value->valueint;
        else if (param->type == PARAM_REAL)
            *(double *)field = value->valuedouble;
        else if (param->type == PARAM_BOOL)
            *(bool *)field = cJSON_IsTrue(value);

        for (int i = 0; param->type == PARAM_CHOICE && param->choices[i].name; i++) {
            if (text_equal(param->choices[i].name, value->valuestring))
                *(int *)field = i;
        }
    }
}

void *bind_values(const Workload *workload, const cJSON *params, Stage *stage)
{
    void *state = arena_alloc(stage->arena, 1, workload->state_bytes);

    bind_table(workload->params, params, state);
    bind_table(stage_params, params, (char *)stage);
    return state;
}

static const SourceFile *load_source(Arena *arena, const char *path, Problems *problems)
{
    SourceFile *source = arena_alloc(arena, 1, sizeof *source);

    *source = (SourceFile){path, file_read_text(arena, path, MAX_SOURCE_BYTES, problems)};
    return source;
}

static Member make_member(Arena *arena, const cJSON *value)
{
    Member member = {.name = strchr(value->string, '.') + 1,
                     .text = param_value_text(arena, value)};

    if (cJSON_IsNumber(value) || cJSON_IsBool(value))
        member.numbers[member.number_count++] =
            cJSON_IsNumber(value) ? value->valuedouble : cJSON_IsTrue(value);
    for (const cJSON *item = value->child; item; item = item->next)
        member.numbers[member.number_count++] = item->valuedouble;
    return member;
}

bool bind_files(const Workload *workload, const cJSON *params, const char *folder, void *state,
                Arena *arena, Problems *problems)
{
    const int problems_before = problems->count;

    for (const cJSON *value = params->child; value; value = value->next) {
        const Param *param = param_find(workload, value->string);
        const char *path =
            param_is_file(param) ? path_join(arena, folder, value->valuestring) : NULL;
        void *field = (char *)state + param->offset;

        if (param->type == PARAM_SOURCE) {
            *(const SourceFile **)field = load_source(arena, path, problems);
        } else if (param->type == PARAM_IMAGE) {
            *(const DeepImage **)field = png_load(arena, path, problems);
        } else if (param->type == PARAM_MESH) {
            *(const Mesh **)field = mesh_load(arena, path, problems);
        } else if (param_is_family(param)) {
            Family *family = field;
            Member *member = ARENA_PUSH(arena, family->members, family->count);
            *member = make_member(arena, value);
            member->image = path ? png_load(arena, path, problems) : NULL;
        }
    }
    return problems->count == problems_before;
}

static uint64_t hash_source(const char *path, Problems *problems)
{
    Arena scratch = {0};
    const char *text = load_source(&scratch, path, problems)->text;
    const uint64_t hash = text ? hash_text(HASH_START, text) : 0;

    arena_free(&scratch);
    return hash;
}

static uint64_t hash_image(const char *path, Problems *problems)
{
    FILE *stream = png_verify(path, problems) ? fopen(path, "rbe") : NULL;
    uint64_t hash = HASH_START;
    char chunk[1 << 16];

    if (!stream)
        return 0;
    for (size_t got = 0; (got = fread(chunk, 1, sizeof chunk, stream)) > 0;)
        hash = hash_bytes(hash, chunk, got);
    fclose(stream);
    return hash;
}

/* Of the geometry, since a glTF file may keep that in other files. */
static uint64_t hash_mesh(const char *path, Problems *problems)
{
    Arena scratch = {0};
    const Mesh *mesh = mesh_load(&scratch, path, problems);
    uint64_t hash = 0;

    if (mesh) {
        hash = hash_bytes(HASH_START, mesh->vertices, mesh->vertex_count * sizeof(Vertex));
        hash = hash_bytes(hash, mesh->indices, 3 * sizeof(uint32_t) * mesh->triangle_count);
    }
    arena_free(&scratch);
    return hash;
}

static uint64_t hash_file(ParamType type, const char *path, Problems *problems)
{
    switch (type) {
    case PARAM_SOURCE:
        return hash_source(path, problems);
    case PARAM_MESH:
        return hash_mesh(path, problems);
    default:
        return hash_image(path, problems);
    }
}

static uint64_t file_hash(FileHashes *known, const Param *param, const char *path,
                          Problems *problems)
{
    Arena *arena = known->paths.arena;
    int count = known->paths.count;
    const int index =
        map_claim(&known->paths, arena_printf(arena, "%d %s", param->type, path), count);

    if (index == count)
        *ARENA_PUSH(arena, known->hashes, count) = hash_file(param->type, path, problems);
    return known->hashes[index];
}

const char *files_digest(FileHashes *known, const Workload *workload, const cJSON *params,
                         const char *folder, Problems *problems)
{
    Arena *arena = known->paths.arena;
    uint64_t digest = 0;

    /* A sum, so that the order of the keys does not count. */
    for (const cJSON *value = params->child; value; value = value->next) {
        const Param *param = param_find(workload, value->string);
        if (param_is_file(param))
            digest += hash_text(
                file_hash(known, param, path_join(arena, folder, value->valuestring), problems),
                value->string);
    }
    return digest ? arena_printf(arena, "%016" PRIx64, digest) : NULL;
}
