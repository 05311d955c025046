#include "bench/user/inputs/built_in_vertex.h"

#include "base/embedded.h"
#include "bench/user/dialects/feeds.h"
#include "bench/user/dialects/legacy.h"

#include <string.h>

static const char *const values[] = {
    [FEED_POSITION] = "sm4bench_world",
    [FEED_NORMAL] = "vec4(sm4bench_normal, 0.0)",
    [FEED_UV] = "vec4(sm4bench_uv, 0.0, 1.0)",
    [FEED_COLOR] = "sm4bench_color",
    [FEED_TANGENT] = "sm4bench_tangent",
    [FEED_BITANGENT] = "vec4(sm4bench_bitangent, 0.0)",
    [FEED_PIXEL] = "vec4(sm4bench_uv * sm4bench_resolution, 0.0, 1.0)",
    [FEED_SURFACE] =
        "vec4((sm4bench_uv - 0.5) * sm4bench_resolution / sm4bench_resolution.y, 0, 1)",
    [FEED_INSTANCE] = "ivec4(gl_InstanceID)",
};

/* These are there even where a macro hides their declarations from us. */
static const Declaration standing[] = {
    {"in", "vec3", "position", ""},
    {"in", "vec3", "normal", ""},
    {"in", "vec2", "uv", ""},
    {"flat in", "int", "instance", ""},
};

typedef struct Writer {
    Arena *arena;
    const char *code; /* of the reader */
    ShaderKind kind;
    Family feed;
    const char *pass;

    Text outputs;
    Text assignments;
    const char *open_block;
    bool has_locations;
    Names written;
    Names guessed;
} Writer;

static Feed feed_for(Writer *writer, const Declaration *input)
{
    const char *name = legacy_original(writer->arena, input->name);
    const Member *given = family_find(writer->feed, writer->pass, name);
    const Feed feed = given ? (Feed)given->choice : feed_of_attribute(name);

    if (!word_is_among(input->type, "float int uint vec2 vec3 vec4"))
        return FEED_NONE;
    if (!given && text_equal(name, "surfacePosition") && text_equal(input->type, "vec2"))
        return FEED_SURFACE;
    if (given || feed != FEED_NONE || !text_equal(input->type, "vec2"))
        return feed <= FEED_INSTANCE ? feed : FEED_NONE;

    const Feed guess = strcasestr(name, "fragCoord") ? FEED_PIXEL : FEED_UV;
    if (source_uses(writer->code, input->name))
        names_add(writer->arena, &writer->guessed,
                  arena_printf(writer->arena, "feed.%s=%s", name, feed_choices[guess].name));
    return guess;
}

static void close_block(Writer *writer)
{
    if (writer->open_block)
        text_printf(&writer->outputs, "} sm4bench_%s;\n", writer->open_block);
    writer->open_block = NULL;
}

static void add_location(Writer *writer, const Declaration *input)
{
    const int location = layout_number(input->qualifiers, "location");

    if (location >= 0)
        text_printf(&writer->outputs, "layout(location = %d) ", location);
    writer->has_locations |= location >= 0;
}

static void declare(Writer *writer, const Declaration *input, const char *array)
{
    static const char *const matched[] = {"flat", "noperspective", "centroid"};

    if (!text_equal(input->block, writer->open_block))
        close_block(writer);
    if (input->block && !writer->open_block) {
        add_location(writer, input);
        text_printf(&writer->outputs, "out %s {\n", input->block);
        writer->open_block = input->block;
    }

    if (!input->block)
        add_location(writer, input);
    for (int i = 0; i < COUNT_OF(matched); i++) {
        if (declared_as(input, matched[i]))
            text_printf(&writer->outputs, "%s ", matched[i]);
    }
    text_printf(&writer->outputs, "out %s %s%s;\n", input->type, input->name, array);
}

/* A block is declared whole or not at all. */
static bool can_write(Writer *writer, const Declaration *input, Declarations all)
{
    if (!input->block)
        return !text_starts_with(input->name, "gl_") && feed_for(writer, input) != FEED_NONE;

    FOR_EACH (const Declaration, member, all.items, all.count) {
        if (text_equal(member->block, input->block) && feed_for(writer, member) == FEED_NONE &&
            source_uses(writer->code, member->name))
            return false;
    }
    return !text_starts_with(input->block, "gl_");
}

static void add_output(Writer *writer, const Declaration *input)
{
    /* The other stages see an array with an element for each vertex. */
    const char *array = writer->kind == SHADER_FRAGMENT || input->block ? input->array : "";
    const char *name =
        input->block ? arena_printf(writer->arena, "sm4bench_%s.%s", input->block, input->name)
                     : input->name;
    const Feed feed = feed_for(writer, input);

    if (names_contain(writer->written, name))
        return;

    names_append(writer->arena, &writer->written, name);
    declare(writer, input, array);
    if (feed != FEED_NONE && *array)
        text_printf(&writer->assignments,
                    "for (int sm4bench_i = 0; sm4bench_i < %s.length(); sm4bench_i++)\n", name);
    if (feed != FEED_NONE)
        text_printf(&writer->assignments, "%s%s = %s(%s);\n", name, *array ? "[sm4bench_i]" : "",
                    input->type, values[feed]);
}

BuiltInVertex built_in_vertex(Arena *arena, const SourceFile *reader, ShaderKind kind, Family feed,
                              const char *pass)
{
    Writer writer = {arena, source_code(arena, reader->text), kind, feed, pass};
    const Declarations declarations = declarations_read(arena, writer.code);
    Language language = language_of(writer.code);
    Text text = {0};

    FOR_EACH (const Declaration, input, declarations.items, declarations.count) {
        if (declared_as(input, "in") && can_write(&writer, input, declarations))
            add_output(&writer, input);
    }
    for (int i = 0; i < COUNT_OF(standing); i++) {
        const Declaration *namesake = declarations_find(declarations, standing[i].name);

        if (!declared_as(namesake, "in") && !declared_as(namesake, "uniform"))
            add_output(&writer, &standing[i]);
    }
    close_block(&writer);

    if (!language.es && language.version < 330)
        language.version = 330;
    text_printf(&text, "#version %s\n", language_name(arena, language));
    if (writer.has_locations && !language.es && language.version < 410)
        text_add(&text, "#extension GL_ARB_separate_shader_objects : enable\n");
    text_printf(&text, "%s\n%s\nvoid sm4bench_write_outputs(vec4 sm4bench_world)\n{\n%s}\n",
                embedded_text("bench", "user/inputs/built_in.vert"), text_string(&writer.outputs),
                text_string(&writer.assignments));

    text_free(&writer.outputs);
    text_free(&writer.assignments);
    return (BuiltInVertex){{"the built-in vertex shader", text_finish(&text, arena)},
                           writer.guessed};
}
