/* Tells shaders and Shadertoy's exports from scenarios. */
#include "harness/input/shaders/shader_files.h"

#include "bench/user/dialects/traits.h"
#include "harness/input/shaders/shadertoy_file.h"
#include "harness/input/shaders/siblings.h"
#include "harness/io/decode.h"

#include <string.h>
#include <sys/stat.h>

/* Its text; empty if it cannot be read. A pipe is left unread, for whoever needs it. */
static const char *peek(Arena *arena, const char *path)
{
    struct stat status;
    const bool regular = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    const Bytes bytes =
        regular ? file_read(arena, path, MAX_EXPORT_BYTES, IGNORE_PROBLEMS) : (Bytes){0};
    const char *text =
        bytes.data ? decode_source(arena, path, bytes.data, bytes.size, IGNORE_PROBLEMS) : NULL;

    return text ? text : "";
}

static bool is_json(Arena *arena, const char *path, const char *text)
{
    const char *code = source_code(arena, text);
    const char first = code[strspn(code, " \t\n")];

    return path_has_ending(path, ".json") || first == '{' || first == '[';
}

bool path_is_shadertoy_export(const char *path)
{
    Arena scratch = {0};
    const char *text = peek(&scratch, path);
    const bool export = is_json(&scratch, path, text) && shadertoy_is_export(text);

    arena_free(&scratch);
    return export;
}

bool path_is_shader(const char *path)
{
    Arena scratch = {0};
    const char *text = peek(&scratch, path);
    const bool named = shader_kind_of_ending(path) < SHADER_KINDS || path_has_ending(path, ".glsl");
    const bool shader =
        is_json(&scratch, path, text) ? shadertoy_is_export(text) : named || traits_has_entry(text);

    arena_free(&scratch);
    return shader && !path_has_ending(path, ".trace") && path_exists(path) && !path_is_folder(path);
}
