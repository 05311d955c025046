#include "harness/input/scenario/bind.h"

#include "harness/input/meshes/mesh_file.h"
#include "harness/input/programs/trace_file.h"
#include "harness/input/shaders/data_file.h"
#include "harness/input/shaders/shader_files.h"
#include "harness/io/image_file.h"
#include "harness/io/unicode.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool names_file(const Param *param, const cJSON *value)
{
    return param_is_file(param) && *value->valuestring;
}

static int choice_of(const Param *param, const cJSON *value)
{
    int index = 0;

    while (!text_equal(param->choices[index].name, value->valuestring))
        index++;
    return index;
}

static void bind_table(const Param *table, const cJSON *params, char *state)
{
    static const SourceFile unread_source = {"", ""};
    static const Shadertoy unread_export;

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
        else if (param->type == PARAM_CHOICE)
            *(int *)field = choice_of(param, value);
        else if (param->type == PARAM_SOURCE && names_file(param, value))
            *(const SourceFile **)field = &unread_source;
        else if (param->type == PARAM_SHADERTOY && names_file(param, value))
            *(const Shadertoy **)field = &unread_export;
        else if ((param->type == PARAM_TRACE || param->type == PARAM_COMMAND) &&
                 *value->valuestring)
            *(const char **)field = value->valuestring;
    }
}

void *bind_values(const Workload *workload, const cJSON *params, Stage *stage)
{
    void *state = arena_alloc(stage->arena, 1, workload->state_bytes);

    bind_table(workload->params, params, state);
    bind_table(stage_params, params, (char *)stage);
    return state;
}

static Member make_member(Arena *arena, const Param *param, const cJSON *value)
{
    Member member = {.name = strchr(value->string, '.') + 1,
                     .text = param_value_text(arena, value),
                     .choice = param->choices ? choice_of(param, value) : 0};

    if (cJSON_IsNumber(value) || cJSON_IsBool(value))
        *ARENA_PUSH(arena, member.numbers, member.number_count) =
            cJSON_IsNumber(value) ? value->valuedouble : cJSON_IsTrue(value);
    for (const cJSON *item = value->child; item; item = item->next)
        *ARENA_PUSH(arena, member.numbers, member.number_count) = item->valuedouble;
    return member;
}

bool bind_files(const Workload *workload, const cJSON *params, const char *folder, void *state,
                Arena *arena, Problems *problems)
{
    const int problems_before = problems->count;

    for (const cJSON *value = params->child; value; value = value->next) {
        const Param *param = param_find(workload, value->string);
        const char *path =
            names_file(param, value) ? path_join(arena, folder, value->valuestring) : NULL;
        void *field = (char *)state + param->offset;

        if (param_is_file(param) && !path)
            continue;

        if (param->type == PARAM_SOURCE) {
            *(const SourceFile **)field = shader_file_load(arena, path, problems);
        } else if (param->type == PARAM_IMAGE) {
            *(const DeepImage **)field = image_load(arena, path, problems);
        } else if (param->type == PARAM_MESH) {
            *(const Mesh **)field = mesh_load(arena, path, problems);
        } else if (param->type == PARAM_SHADERTOY) {
            *(const Shadertoy **)field = shadertoy_load(arena, path, problems).shadertoy;
        } else if (param_is_family(param)) {
            Family *family = field;
            Member *member = ARENA_PUSH(arena, family->members, family->count);
            *member = make_member(arena, param, value);
            if (param->type == PARAM_DATA)
                member->data = data_file_load(arena, path, problems);
            else if (path)
                member->image = image_load(arena, path, problems);
        }
    }
    return problems->count == problems_before;
}

static uint64_t hash_source(Arena *scratch, const char *path, Problems *problems)
{
    const SourceFile *file = shader_file_load(scratch, path, problems);
    return file ? hash_text(HASH_START, file->text) : 0;
}

static uint64_t hash_image(const char *path, Problems *problems)
{
    FILE *stream = image_verify(path, problems) ? fopen(path, "rbe") : NULL;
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
static uint64_t hash_mesh(Arena *scratch, const char *path, Problems *problems)
{
    const Mesh *mesh = mesh_load(scratch, path, problems);

    if (!mesh)
        return 0;
    return hash_bytes(
        hash_bytes(HASH_START, mesh->vertices, mesh->vertex_count * sizeof(Vertex)), mesh->indices,
        sizeof(uint32_t) * (3 * (size_t)mesh->triangle_count + 2 * (size_t)mesh->line_count));
}

static uint64_t hash_data(Arena *scratch, const char *path, Problems *problems)
{
    const DataFile *data = data_file_load(scratch, path, problems);

    if (!data)
        return 0;
    return data->raw ? hash_bytes(HASH_START, data->raw, data->raw_bytes)
                     : hash_bytes(HASH_START, data->numbers, data->number_count * sizeof(double));
}

static uint64_t hash_file(ParamType type, const char *path, Problems *problems)
{
    Arena scratch = {0};
    const uint64_t hash = type == PARAM_SOURCE      ? hash_source(&scratch, path, problems)
                          : type == PARAM_MESH      ? hash_mesh(&scratch, path, problems)
                          : type == PARAM_DATA      ? hash_data(&scratch, path, problems)
                          : type == PARAM_TRACE     ? trace_hash(path, problems)
                          : type == PARAM_SHADERTOY ? shadertoy_load(&scratch, path, problems).hash
                                                    : hash_image(path, problems);

    arena_free(&scratch);
    return hash;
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
                         const char *folder, cJSON *each, Problems *problems)
{
    Arena *arena = known->paths.arena;
    uint64_t digest = 0;

    /* A sum, so that the order of the keys does not count. */
    for (const cJSON *value = params->child; value; value = value->next) {
        const Param *param = param_find(workload, value->string);
        if (!names_file(param, value))
            continue;

        const char *name = value->valuestring;
        const uint64_t hash = file_hash(known, param, path_join(arena, folder, name), problems);
        digest += hash_text(hash, value->string);
        if (each && !json_get(each, utf8_repaired(arena, name)))
            json_add_text(each, utf8_repaired(arena, name),
                          arena_printf(arena, "%016" PRIx64, hash));
    }
    return digest ? arena_printf(arena, "%016" PRIx64, digest) : NULL;
}
