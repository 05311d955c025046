#include "harness/scenario/assume.h"

#include "harness/io/json.h"

bool path_is_shader(const char *path)
{
    return path_exists(path) && (path_has_ending(path, ".frag") || path_has_ending(path, ".glsl"));
}

const char *assumed_scenario(Arena *arena, const char *path, Problems *problems)
{
    cJSON *root = json_object(arena);

    if (!file_read_text(arena, path, MEBIBYTE, problems))
        return NULL;
    json_add_text(root, "name", path_base(path));
    json_add_text(root, "workload", "shader");
    json_add_text(json_add_object(root, "params"), "fragment", path_base(path));
    return json_compact(arena, root);
}

Names assumed_settings(Arena *arena, const char *path)
{
    Names settings = {0};

    names_append(arena, &settings, arena_printf(arena, "fragment=%s", path));
    return settings;
}
