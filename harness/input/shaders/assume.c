/* The parameters that are assumed for a shader which is named in place of a scenario. */
#include "harness/input/shaders/shader_files.h"

#include "bench/user/dialects/traits.h"
#include "bench/user/settings.h"
#include "harness/input/shaders/siblings.h"

/* Tessellation and geometry shaders multiply what they are given. */
enum {
    TESSELLATED_SIZE = 8,
    AMPLIFIED_SIZE = 32
};

static ShaderKind kind_of(const char *path, const char *code)
{
    const ShaderKind named = shader_kind_of_ending(path);
    return named < SHADER_KINDS ? named : traits_kind(code);
}

/* A shader that works on pixels gets the whole frame, and one that shades a surface a model. One
 * that makes its own vertices has no use for a model. */
static void assume_model(Arena *arena, cJSON *params, const char *const codes[SHADER_KINDS])
{
    const char *vertex = codes[SHADER_VERTEX];
    const char *fragment = codes[SHADER_FRAGMENT] ? codes[SHADER_FRAGMENT] : "";

    if (vertex && !codes[SHADER_EVALUATION] && !traits_reads_vertices(arena, vertex)) {
        if (source_find(vertex, "buffer") ||
            (codes[SHADER_GEOMETRY] && source_find(codes[SHADER_GEOMETRY], "points")))
            json_add_text(params, "draw", "points");
    } else if (codes[SHADER_EVALUATION]) {
        const bool bicubic =
            codes[SHADER_CONTROL] && layout_number(codes[SHADER_CONTROL], "vertices") == 16;
        const bool terrain = source_find(codes[SHADER_EVALUATION], "quads") &&
                             source_find(codes[SHADER_EVALUATION], "sampler2D");

        json_add_text(params, "draw", bicubic ? "teapot" : terrain ? "grid" : "sphere");
        json_add_number(params, "size", TESSELLATED_SIZE);
    } else if (codes[SHADER_GEOMETRY]) {
        json_add_text(params, "draw", "teapot");
        json_add_number(params, "size", AMPLIFIED_SIZE);
    } else if (traits_reads_normals(arena, vertex ? vertex : fragment) ||
               (vertex && traits_has_camera(arena, vertex) &&
                !source_find(fragment, "gl_FragCoord"))) {
        json_add_text(params, "draw", "teapot");
    }
}

static void add_file(cJSON *params, const char *key, const char *path)
{
    json_add_text(params, key, path ? path_base(path) : NULL);
}

/* Its textures are filtered and wrapped as on the site. */
static void assume_shadertoy(Arena *arena, cJSON *params, const char *path)
{
    add_file(params, "fragment", path);
    add_file(params, "common", sibling_common(arena, path));
    for (int i = 0; i < SHADERTOY_TARGETS; i++)
        add_file(params, settings_buffer_key(i), sibling_buffer(arena, path, i));

    json_add_text(params, "filter", "mipmap");
    json_add_text(params, "wrap", "repeat");
}

static const char *code_of(Arena *arena, const char *path)
{
    const SourceFile *file = shader_file_load(arena, path, IGNORE_PROBLEMS);

    return file ? source_code(arena, file->text) : "";
}

/* A vertex shader of another name counts if it is the only one there, and writes all that the
 * fragment shader reads. */
static const char *shared_vertex_shader(Arena *arena, const char *path, const char *code)
{
    const char *vertex = sibling_only_stage(arena, path, SHADER_VERTEX);
    const Declarations inputs = declarations_read(arena, code);
    const Declarations outputs = declarations_read(arena, vertex ? code_of(arena, vertex) : "");
    bool reads_any = false;

    FOR_EACH (const Declaration, input, inputs.items, inputs.count) {
        const Declaration *output = declarations_find(outputs, input->name);

        if (!declared_as(input, "in") && !declared_as(input, "varying"))
            continue;
        if (!declared_as(output, "out") && !declared_as(output, "varying"))
            return NULL;
        reads_any = true;
    }
    return reads_any ? vertex : NULL;
}

static const char *file_of_stage(Arena *arena, const char *path, const char *code, ShaderKind own,
                                 ShaderKind wanted)
{
    if (wanted == own || own == SHADER_COMPUTE || wanted == SHADER_COMPUTE)
        return wanted == own ? path : NULL;

    const char *namesake = sibling_stage(arena, path, own, wanted);
    if (!namesake && own == SHADER_FRAGMENT && wanted == SHADER_VERTEX)
        return shared_vertex_shader(arena, path, code);
    return namesake;
}

cJSON *shader_assumed_params(Arena *arena, const char *path)
{
    cJSON *params = json_object(arena);
    const char *codes[SHADER_KINDS] = {0};

    if (path_is_shadertoy_export(path)) {
        add_file(params, "shadertoy", path);
        return params;
    }

    const char *code = code_of(arena, path);
    const ShaderKind own = kind_of(path, code);

    if (own == SHADER_FRAGMENT && source_is_shadertoy(code)) {
        assume_shadertoy(arena, params, path);
        return params;
    }

    for (ShaderKind kind = 0; kind < SHADER_KINDS; kind++) {
        const char *file = file_of_stage(arena, path, code, own, kind);

        add_file(params, settings_file_key(kind), file);
        codes[kind] = file ? code_of(arena, file) : NULL;
        if (file && !json_get(params, "guess_lighting") && traits_has_lighting(arena, codes[kind]))
            json_add_bool(params, "guess_lighting", true);
    }
    assume_model(arena, params, codes);
    return params;
}
