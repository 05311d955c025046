#include "bench/user/dialects/declarations.h"

#include "base/map.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct Reader {
    Arena *arena;
    Map input_macros; /* names that a #define gives to `in` or `varying` */
    Declarations found;
} Reader;

static void find_input_macros(Reader *reader, const char *code)
{
    for (const char *line = code; *line; line = source_next_line(line)) {
        const char *name = source_directive(line, "define");
        if (!name)
            continue;

        const int name_length = (int)source_next_word(&name);
        const char *value = name + name_length;
        const int value_length = (int)source_next_word(&value);

        if (value < source_next_line(line) &&
            word_is_among(arena_printf(reader->arena, "%.*s", value_length, value), "in varying"))
            map_claim(&reader->input_macros, arena_printf(reader->arena, "%.*s", name_length, name),
                      1);
    }
}

static const char *spell(Reader *reader, const Token *first, const Token *end, const char *between)
{
    Text text = {0};

    for (const Token *token = first; token < end; token++) {
        const bool input = map_get(&reader->input_macros, token->text) != MAP_ABSENT;
        text_printf(&text, "%s%s", input ? "in" : token->text, between);
    }
    return text_finish(&text, reader->arena);
}

static const Token *after_indices(const Token *token)
{
    while (token_is(token, "["))
        token = token_after_group(token);
    return token;
}

/* The first of these characters outside brackets, or the end. */
static const Token *next_of(const Token *token, const char *characters)
{
    while (*token->text && !strchr(characters, *token->text))
        token = strchr("([{", *token->text) ? token_after_group(token) : token + 1;
    return token;
}

/* Reads `a[2] = ..., b;` and returns the token after it. */
static const Token *read_names(Reader *reader, const Token *token, Declaration shared)
{
    while (token_is_name(token)) {
        const Token *after = after_indices(token + 1);
        Declaration *one = ARENA_PUSH(reader->arena, reader->found.items, reader->found.count);

        *one = shared;
        one->name = token->text;
        one->initialised = token_is(after, "=");
        if (after > token + 1)
            one->array = spell(reader, token + 1, after, "");

        token = next_of(after, ",;}");
        if (!token_is(token, ","))
            break;
        token++;
    }
    return token_is(token, ";") ? token + 1 : token;
}

static const Token *read_statement(Reader *reader, const Token *start, const Declaration *block);

static const Token *read_block(Reader *reader, const Token *start, const Token *open)
{
    const Token *after = token_after_group(open);
    const Declaration block = {
        .qualifiers = spell(reader, start, open - 1, " "),
        .block = open[-1].text,
        .instance = token_is_name(after) ? after->text : NULL,
    };

    if (!source_find(block.qualifiers, "struct") && !token_is(open - 1, "struct")) {
        for (const Token *member = open + 1; member < after - 1;)
            member = read_statement(reader, member, &block);
    }
    return next_of(after, ";");
}

/* Returns a later token, where the next statement may start. */
static const Token *read_statement(Reader *reader, const Token *start, const Declaration *block)
{
    const Token *type = NULL;
    const Token *token = start;

    while (token_is_name(token)) {
        if (token_is(token, "layout") && token_is(token + 1, "(")) {
            token = token_after_group(token + 1);
            continue;
        }

        const Token *after = after_indices(token + 1);
        if (token_is(after, "{") && !block && token > start)
            return read_block(reader, start, after);

        if (type && *after->text && strchr(",;=", *after->text)) {
            Declaration shared = block ? *block : (Declaration){.qualifiers = ""};

            shared.qualifiers = arena_printf(reader->arena, "%s%s", shared.qualifiers,
                                             spell(reader, start, type, " "));
            shared.type = type->text;
            shared.array = spell(reader, type + 1, token, "");
            return token_is(start, "precision") ? after : read_names(reader, token, shared);
        }
        type = token;
        token = after;
    }

    /* A function's parameters and body, or whatever else declares nothing. */
    if (!*token->text)
        return token;
    return strchr("([{", *token->text) ? token_after_group(token) : token + 1;
}

Declarations declarations_read(Arena *arena, const char *code)
{
    Reader reader = {arena, .input_macros.arena = arena};

    find_input_macros(&reader, code);
    for (const Token *token = source_tokens(arena, code); *token->text;)
        token = read_statement(&reader, token, NULL);
    return reader.found;
}

const Declaration *declarations_find(Declarations declarations, const char *name)
{
    FOR_EACH (const Declaration, declaration, declarations.items, declarations.count) {
        if (text_equal(declaration->name, name))
            return declaration;
    }
    return NULL;
}

bool declared_as(const Declaration *declaration, const char *qualifier)
{
    return declaration && source_find(declaration->qualifiers, qualifier);
}

int layout_number(const char *code, const char *qualifier)
{
    for (const char *at = code; (at = source_find(at, qualifier));) {
        at += strlen(qualifier);
        at += strspn(at, " \t\n");

        char *end = NULL;
        const long number = *at == '=' ? strtol(at + 1, &end, 10) : -1;
        if (number >= 0 && number <= INT32_MAX && end != at + 1)
            return (int)number;
    }
    return -1;
}
