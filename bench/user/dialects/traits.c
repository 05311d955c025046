#include "bench/user/dialects/traits.h"

#include "base/text.h"
#include "bench/user/dialects/feeds.h"
#include "bench/user/dialects/lighting.h"

#include <string.h>

bool traits_has_entry(const char *code)
{
    return source_find(code, "main") || source_find(code, "mainImage");
}

ShaderKind traits_kind(const char *code)
{
    static const struct {
        const char *word;
        ShaderKind kind;
    } signs[] = {
        {"mainImage", SHADER_FRAGMENT},        {"local_size_x", SHADER_COMPUTE},
        {"EmitVertex", SHADER_GEOMETRY},       {"gl_TessCoord", SHADER_EVALUATION},
        {"gl_TessLevelOuter", SHADER_CONTROL}, {"gl_Position", SHADER_VERTEX},
    };

    for (int i = 0; i < COUNT_OF(signs); i++) {
        if (source_find(code, signs[i].word))
            return signs[i].kind;
    }
    return SHADER_FRAGMENT;
}

/* One that declares none, and does not count its vertices either, uses those of three.js or of old
 * GLSL. */
bool traits_reads_vertices(Arena *arena, const char *code)
{
    const Declarations all = declarations_read(arena, code);

    FOR_EACH (const Declaration, input, all.items, all.count) {
        if (declared_as(input, "in") || declared_as(input, "attribute"))
            return true;
    }
    return !source_find(code, "gl_VertexID") || source_find(code, "gl_Vertex") ||
           source_find(code, "ftransform");
}

bool traits_reads_normals(Arena *arena, const char *code)
{
    const Declarations all = declarations_read(arena, code);

    FOR_EACH (const Declaration, input, all.items, all.count) {
        const bool varies = declared_as(input, "in") || declared_as(input, "varying") ||
                            declared_as(input, "attribute");

        if (varies && feed_of_attribute(input->name) == FEED_NORMAL &&
            source_uses(code, input->name))
            return true;
    }
    return source_find(code, "gl_Normal") || source_find(code, "normalMatrix");
}

bool traits_has_camera(Arena *arena, const char *code)
{
    const Declarations all = declarations_read(arena, code);
    bool matrix = source_find(code, "projectionMatrix");

    FOR_EACH (const Declaration, declaration, all.items, all.count) {
        const bool attribute =
            declared_as(declaration, "in") || declared_as(declaration, "attribute");

        if (attribute && text_equal(declaration->type, "vec2") &&
            feed_of_attribute(declaration->name) == FEED_POSITION)
            return false;
        matrix |= text_starts_with(declaration->type, "mat4") &&
                  declared_as(declaration, "uniform") && source_uses(code, declaration->name);
    }
    return matrix;
}

/* A struct may be a light or a material too. */
bool traits_has_lighting(Arena *arena, const char *code)
{
    const Declarations all = declarations_read(arena, code);
    vec4s value;

    FOR_EACH (const Declaration, each, all.items, all.count) {
        if (declared_as(each, "uniform") && !text_starts_with(each->type, "sampler") &&
            (lighting_guess(each->name, text_equal(each->type, "float"), &value) ||
             source_find(code, arena_printf(arena, "struct %s", each->type))))
            return true;
    }
    return false;
}

/* A function of the user's may have a name such as atomicOrbital. */
static bool is_atomic(const char *word)
{
    static const char *const operations[] = {"Add", "Min", "Max",      "And",
                                             "Or",  "Xor", "Exchange", "CompSwap"};
    const char *operation = text_starts_with(word, "atomic")        ? word + strlen("atomic")
                            : text_starts_with(word, "imageAtomic") ? word + strlen("imageAtomic")
                                                                    : "";

    for (int i = 0; i < COUNT_OF(operations); i++) {
        if (text_starts_with(operation, operations[i]) &&
            strchr(" \t\n(", operation[strlen(operations[i])]))
            return true;
    }
    return false;
}

/* Sums, extremes and bit operations end the same in any order, if nothing takes their results. */
static bool shows_order(const char *code, const char *atomic, size_t length)
{
    const char *before = atomic;

    if (memmem(atomic, length, "Exchange", strlen("Exchange")) ||
        memmem(atomic, length, "Swap", strlen("Swap")))
        return true;

    while (before > code && strchr(" \t\n", before[-1]))
        before--;
    return before > code && !strchr(";{})", before[-1]);
}

bool traits_depends_on_timing(const char *code)
{
    const char *at = code;

    for (size_t length = 0; (length = source_next_word(&at)) > 0; at += length) {
        if (is_atomic(at) && shows_order(code, at, length))
            return true;
    }
    return source_find(code, "GL_ARB_shader_clock") ||
           source_find(code, "GL_EXT_shader_realtime_clock");
}
