#include "bench/user/dialects/web.h"

#include "base/embedded.h"
#include "bench/user/dialects/legacy.h"

#include <string.h>

const char *const shadertoy_channel_names[SHADERTOY_CHANNELS] = {"iChannel0", "iChannel1",
                                                                 "iChannel2", "iChannel3"};

const char *const shadertoy_struct_names[SHADERTOY_CHANNELS] = {"iCh0", "iCh1", "iCh2", "iCh3"};

typedef struct Implied {
    const char *words;
    const char *declaration;
} Implied;

static const Implied shadertoy_names[] = {
    {"iResolution", "uniform highp vec3"},
    {"iTime iGlobalTime iTimeDelta iFrameRate iSampleRate", "uniform highp float"},
    {"iFrame", "uniform highp int"},
    {"iMouse iDate", "uniform highp vec4"},
    {"iChannelTime", "uniform highp float[4]"},
    {"iChannelResolution", "uniform highp vec3[4]"},
    {0},
};

static const Implied three_js_names[] = {
    {"projectionMatrix modelViewMatrix modelMatrix viewMatrix", "uniform mat4"},
    {"normalMatrix", "uniform mat3"},
    {"cameraPosition", "uniform vec3"},
    {"position normal", "in vec3"},
    {"uv", "in vec2"},
    {0},
};

typedef struct Scan {
    Rewrite *rewrite;
    const char *code;
    Declarations own;
} Scan;

static bool is_undeclared(const Scan *scan, const char *name)
{
    const Family *defines = &scan->rewrite->defines;

    FOR_EACH (const Member, define, defines->members, defines->count) {
        if (text_equal(define->name, name))
            return false;
    }
    return source_find(scan->code, name) && !declarations_find(scan->own, name);
}

static void declare(const Scan *scan, const Implied *table)
{
    for (const Implied *implied = table; implied->words; implied++) {
        const char *at = implied->words;

        for (size_t length = 0; (length = source_next_word(&at)) > 0; at += length) {
            const char *name = arena_printf(scan->rewrite->arena, "%.*s", (int)length, at);

            if (is_undeclared(scan, name))
                text_printf(&scan->rewrite->declarations, "%s %s;\n", implied->declaration, name);
        }
    }
}

static void declare_channels(const Scan *scan, const ChannelShape *channels)
{
    static const char *const samplers[] = {
        [CHANNEL_FLAT] = "sampler2D",
        [CHANNEL_CUBE] = "samplerCube",
        [CHANNEL_VOLUME] = "sampler3D",
    };
    Text *declarations = &scan->rewrite->declarations;

    for (int i = 0; i < SHADERTOY_CHANNELS; i++) {
        const char *sampler = samplers[channels[i]];

        if (is_undeclared(scan, shadertoy_channel_names[i]))
            text_printf(declarations, "uniform highp %s %s;\n", sampler,
                        shadertoy_channel_names[i]);
        if (is_undeclared(scan, shadertoy_struct_names[i]))
            text_printf(
                declarations,
                "struct sm4bench_Channel%d {\n"
                "highp %s sampler; highp vec3 size; highp float time; highp int loaded; };\n"
                "uniform sm4bench_Channel%d %s;\n",
                i, sampler, i, shadertoy_struct_names[i]);
    }
}

/* On the site, main stands before the user's code, out of the reach of its macros. */
static void add_main(const Scan *scan, const Translation *translation)
{
    Text *before = &scan->rewrite->declarations;

    text_add(before, "#ifndef HW_PERFORMANCE\n#define HW_PERFORMANCE 1\n#endif\n");
    if (is_undeclared(scan, "st_assert") && !source_find(scan->code, "void st_assert"))
        text_add(before, embedded_text("bench", "user/dialects/shadertoy_assert.glsl"));
    if (translation->cube)
        text_printf(before, "#define SM4BENCH_CUBE %d\n", SHADERTOY_CUBE_SIDE);
    if (!translation->main_last)
        text_add(before, translation->cube ? "void mainCubemap(out vec4, vec2, vec3, vec3);\n"
                                           : "void mainImage(out vec4, vec2);\n");

    text_add(translation->main_last ? &scan->rewrite->ending : before,
             embedded_text("bench", "user/dialects/shadertoy_main.glsl"));
}

/* The text with words put in before some of its tokens, in their order. */
typedef struct Patcher {
    const char *text;
    size_t done;
    Text out;
} Patcher;

static void insert(Patcher *patcher, size_t offset, const char *words)
{
    if (offset < patcher->done)
        return;

    text_add_bytes(&patcher->out, patcher->text + patcher->done, offset - patcher->done);
    text_add(&patcher->out, words);
    patcher->done = offset;
}

/* Gives `float a, b = 1.0, c;` its zeros. Returns the token that ends it. */
static const Token *zero_names(Arena *arena, Patcher *patcher, const Token *type)
{
    const Token *token = type;

    do {
        token++;
        if (token_is_name(token) && (token_is(token + 1, ",") || token_is(token + 1, ";")))
            insert(patcher, token[1].offset, arena_printf(arena, " = %s(0)", type->text));
        while (*token->text && !strchr(",;{})", *token->text))
            token = strchr("([", *token->text) ? token_after_group(token) : token + 1;
    } while (token_is(token, ","));
    return token;
}

/* Whether the branch of an #if that holds one token ends before a later one. */
static bool is_in_other_branch(const char *code, const Token *token, const Token *later)
{
    int depth = 0;

    for (const char *line = source_next_line(code + token->offset); line < code + later->offset;
         line = source_next_line(line)) {
        depth += source_nesting(line);
        if (depth < 0 ||
            (depth == 0 && (source_directive(line, "else") || source_directive(line, "elif"))))
            return true;
    }
    return false;
}

/* Gives each `out` parameter its zero, if a body follows the list at `open`. The first of
 * Shadertoy's entries is a vec4, even behind a macro. */
static void zero_outputs(const Scan *scan, Patcher *patcher, const Token *open)
{
    Arena *arena = scan->rewrite->arena;
    const Token *body = token_after_group(open);
    const bool is_entry = word_is_among(open[-1].text, "mainImage mainCubemap");
    bool is_output = false;

    for (const Token *token = open + 1; token < body && token_is(body, "{"); token++) {
        is_output |= token_is(token, "out") && !is_in_other_branch(scan->code, token, body);
        if (!token_is(token, ",") && token + 1 != body)
            continue;

        const char *type = is_output && word_is_value_type(token[-2].text) ? token[-2].text
                           : is_entry                                      ? "vec4"
                                                                           : NULL;
        if (is_output && type && token_is_name(token - 1))
            insert(patcher, body->offset + 1,
                   arena_printf(arena, " %s = %s(0);", token[-1].text, type));
        is_output = false;
    }
}

/* Whether a statement can start with the token after this one. */
static bool ends_statement(const Token *token, const Token *first)
{
    return strchr(";{}", *token->text) ||
           (token_is(token, "(") && token > first && token_is(token - 1, "for"));
}

/* Shaders from the web count on it: `for (float i; i < 9.; i++)` is undefined in OpenGL. So is
 * adding to an `out` parameter. */
static void start_variables_at_zero(const Scan *scan)
{
    Arena *arena = scan->rewrite->arena;
    Patcher patcher = {.text = scan->rewrite->text};
    const Token *first = source_tokens(arena, scan->code);
    bool at_start = true;
    bool in_function = false;
    int depth = 0;

    for (const Token *token = first; *token->text;) {
        if (depth <= 0 && token_is_name(token) && token_is(token + 1, "("))
            zero_outputs(scan, &patcher, token + 1);

        /* The members of a struct or a block take no values. */
        if (token_is(token, "{") && token > first) {
            const bool of_struct = token_is(token - 1, "struct") ||
                                   (token - 1 > first && token_is(token - 2, "struct"));

            if (depth <= 0)
                in_function = token_is(token - 1, ")");
            if (of_struct || !in_function) {
                token = token_after_group(token);
                at_start = false;
                continue;
            }
        }

        if (at_start && word_is_value_type(token->text)) {
            token = zero_names(arena, &patcher, token);
            at_start = false;
            continue;
        }
        depth += token_is(token, "{") - token_is(token, "}");
        at_start = ends_statement(token, first) ||
                   (at_start && word_is_among(token->text, "lowp mediump highp"));
        token++;
    }

    text_add(&patcher.out, patcher.text + patcher.done);
    scan->rewrite->text = text_finish(&patcher.out, arena);
}

void web_rewrite(Rewrite *rewrite, const Translation *translation)
{
    const char *code = source_code(rewrite->arena, rewrite->text);
    const Scan scan = {rewrite, code, declarations_read(rewrite->arena, code)};
    const bool versionless = rewrite->own.version == 0;
    const bool shadertoy = rewrite->kind == SHADER_FRAGMENT && source_is_shadertoy(code);

    if (rewrite->language.es && (versionless || shadertoy))
        text_add(&rewrite->declarations, "precision highp float;\nprecision highp int;\n"
                                         "precision highp sampler3D;\n");
    if (shadertoy)
        add_main(&scan, translation);

    if (rewrite->kind == SHADER_FRAGMENT && (versionless || shadertoy)) {
        declare(&scan, shadertoy_names);
        declare_channels(&scan, translation->channels);
    }
    if (rewrite->kind == SHADER_VERTEX && versionless && is_undeclared(&scan, "projectionMatrix"))
        declare(&scan, three_js_names);

    if (shadertoy || rewrite->own.es || (versionless && legacy_is_used(code)))
        start_variables_at_zero(&scan);
}
