#include "harness/io/json_parse.h"

#include "harness/io/file.h"
#include "harness/io/unicode.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct JsonPlace {
    const cJSON *value;
    uint32_t offset;
    uint32_t key_offset;
} JsonPlace;

typedef struct Parser {
    Document *document;
    const char *at;
    int depth;
    bool lost; /* the structure is no longer clear, so reading has stopped */
} Parser;

enum {
    CAUSE_BYTES = 1024
};

static void report(const Document *document, const char *at, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

static void report(const Document *document, const char *at, const char *format, va_list arguments)
{
    char cause[CAUSE_BYTES];
    int line = 1;
    int column = 1;

    if (problems_full(document->problems)) {
        document->problems->count++;
        return;
    }

    for (const char *before = document->text; at && before < at; before++) {
        line += *before == '\n';
        column = *before == '\n' ? 1 : column + ((*before & 0xc0) != 0x80);
    }

    vsnprintf(cause, sizeof cause, format, arguments);
    problem(document->problems,
            at ? arena_printf(document->arena, "%s:%d:%d", document->path, line, column)
               : document->path,
            "%s", cause);
}

/* NULL for a value that did not come from this document's text. */
static const JsonPlace *placed(const Document *document, const cJSON *value)
{
    for (int i = document->place_count - 1; i >= 0 && !problems_full(document->problems); i--) {
        if (document->places[i].value == value)
            return &document->places[i];
    }
    return NULL;
}

bool json_problem(const Document *document, const cJSON *value, const char *format, ...)
{
    const JsonPlace *place = placed(document, value);
    va_list arguments;

    va_start(arguments, format);
    report(document, place ? document->text + place->offset : NULL, format, arguments);
    va_end(arguments);
    return false;
}

bool json_key_problem(const Document *document, const cJSON *value, const char *format, ...)
{
    const JsonPlace *place = placed(document, value);
    va_list arguments;

    va_start(arguments, format);
    report(document, place ? document->text + place->key_offset : NULL, format, arguments);
    va_end(arguments);
    return false;
}

static void complain(Parser *parser, const char *at, const char *format, ...) PRINTF_LIKE(3);

static void complain(Parser *parser, const char *at, const char *format, ...)
{
    va_list arguments;

    parser->document->flawed = true;
    va_start(arguments, format);
    if (!parser->lost)
        report(parser->document, at, format, arguments);
    va_end(arguments);
}

static void give_up(Parser *parser, const char *at, const char *cause)
{
    complain(parser, at, "%s", cause);
    parser->lost = true;
}

static void expected(Parser *parser, const char *what)
{
    const char *after = parser->at;
    const int found = utf8_next(&after);

    if (found == 0)
        complain(parser, parser->at, "the file ends where %s should be; it may be truncated", what);
    else if (found == '\'' || (found >= 0x2018 && found <= 0x201f))
        complain(parser, parser->at, "expected %s; JSON takes straight double quotes (\") only",
                 what);
    else if (found >= 0x7f || found < ' ')
        complain(parser, parser->at, "expected %s, found the character U+%04X", what,
                 (unsigned)found);
    else
        complain(parser, parser->at, "expected %s, found '%c'", what, found);
    parser->lost = true;
}

static void skip_space(Parser *parser)
{
    while (!parser->lost) {
        const char *at = parser->at;

        if (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r') {
            parser->at++;
        } else if (at[0] == '/' && at[1] == '/') {
            parser->at += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            if (end)
                parser->at = end + 2;
            else
                give_up(parser, at, "this comment is never closed");
        } else {
            return;
        }
    }
}

static bool take(Parser *parser, char wanted)
{
    skip_space(parser);
    if (parser->lost || *parser->at != wanted)
        return false;
    parser->at++;
    return true;
}

static int read_code_unit(Parser *parser)
{
    const char *at = parser->at;
    char digits[5] = {0};

    if (at[0] != '\\' || at[1] != 'u')
        return UTF8_INVALID;
    for (int i = 0; i < 4; i++) {
        if (!isxdigit((unsigned char)at[2 + i]))
            return UTF8_INVALID;
        digits[i] = at[2 + i];
    }
    parser->at += 6;
    return (int)strtol(digits, NULL, 16);
}

static void read_escape(Parser *parser, Text *text)
{
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    const char *start = parser->at;
    const char *letter = start[1] ? strchr(letters, start[1]) : NULL;

    if (letter) {
        text_add_char(text, meanings[letter - letters]);
        parser->at += 2;
        return;
    }

    int character = read_code_unit(parser);
    if (utf16_is_surrogate(character))
        character = utf16_pair(character, read_code_unit(parser));

    if (character == 0)
        give_up(parser, start, "a string cannot hold \\u0000");
    else if (character == UTF8_INVALID)
        give_up(parser, start, "invalid escape; write \\\\ for a backslash");
    else
        utf8_add(text, character);
}

/* After the opening quote. The caller frees the result. */
static char *read_string(Parser *parser)
{
    const char *start = parser->at - 1;
    Text text = {0};

    while (!parser->lost) {
        const char *plain = parser->at;
        while ((unsigned char)*parser->at >= ' ' && *parser->at != '"' && *parser->at != '\\')
            parser->at++;
        text_add_bytes(&text, plain, (size_t)(parser->at - plain));

        if (*parser->at == '"') {
            parser->at++;
            break;
        }

        if (*parser->at == '\\')
            read_escape(parser, &text);
        else if (*parser->at == '\t')
            text_add_char(&text, *parser->at++);
        else if (*parser->at == '\0')
            give_up(parser, start, "the file ends inside this string; it may be truncated");
        else if (*parser->at == '\n')
            give_up(parser, start, "this string is not closed on its line");
        else
            give_up(parser, parser->at, "a control character in a string");
    }
    return memory_resize(text.data, text.length + 1);
}

static bool is_word(const char *start, size_t length, const char *word)
{
    return strlen(word) == length && strncasecmp(start, word, length) == 0;
}

/* A number, true, false or null. What is none of them stays cJSON_Invalid, already reported. */
static void read_word(Parser *parser, cJSON *value)
{
    const char *start = parser->at;
    while (isalnum((unsigned char)*parser->at) || (*parser->at && strchr("+-._", *parser->at)))
        parser->at++;

    const size_t length = (size_t)(parser->at - start);
    const int shown = length < 40 ? (int)length : 40;
    const char *digits = start + (*start == '-' || *start == '+');
    char *end = NULL;
    const double number = strtod(start, &end);
    const bool numeric =
        end == parser->at && !(digits[0] == '0' && isalnum((unsigned char)digits[1]) &&
                               tolower((unsigned char)digits[1]) != 'e');

    if (length == 0) {
        expected(parser, "a value");
    } else if (numeric && isfinite(number)) {
        value->type = cJSON_Number;
        cJSON_SetNumberHelper(value, number);
    } else if (is_word(start, length, "true") || is_word(start, length, "false")) {
        value->type = length == 4 ? cJSON_True : cJSON_False;
    } else if (is_word(start, length, "null")) {
        value->type = cJSON_NULL;
    } else if (numeric) {
        complain(parser, start, "%.*s is not a finite number", shown, start);
    } else if (isdigit((unsigned char)*digits)) {
        complain(parser, start, "%.*s is not a JSON number (decimal, with no leading zero or unit)",
                 shown, start);
    } else {
        complain(parser, start, "%.*s is not a JSON value; text needs double quotes", shown, start);
    }
}

static cJSON *read_value(Parser *parser, const char *key_start);

static void read_member(Parser *parser, cJSON *object)
{
    const char *start = parser->at;
    if (!take(parser, '"')) {
        expected(parser, "a key in double quotes");
        return;
    }

    char *key = read_string(parser);
    if (!take(parser, ':'))
        expected(parser, "':'");

    const bool duplicate = cJSON_GetObjectItemCaseSensitive(object, key) != NULL;
    if (duplicate)
        complain(parser, start, "duplicate key \"%.80s\"", key);

    cJSON *member = read_value(parser, start);
    member->string = key;
    if (duplicate)
        cJSON_Delete(member);
    else
        cJSON_AddItemToArray(object, member);
}

/* After the opening bracket of an array or an object. */
static void read_items(Parser *parser, cJSON *container)
{
    const bool object = container->type == cJSON_Object;
    const char closing = object ? '}' : ']';

    if (++parser->depth > JSON_MAX_DEPTH) {
        complain(parser, parser->at - 1, "nested deeper than the limit of %d levels",
                 JSON_MAX_DEPTH);
        parser->lost = true;
    }

    for (int count = 1; !parser->lost && !take(parser, closing); count++) {
        if (object && count > JSON_MAX_KEYS) {
            complain(parser, parser->at, "more keys in one object than the limit of %d",
                     JSON_MAX_KEYS);
            parser->lost = true;
        } else if (object) {
            read_member(parser, container);
        } else {
            cJSON_AddItemToArray(container, read_value(parser, NULL));
        }

        if (!take(parser, ',') && *parser->at != closing)
            expected(parser, object ? "',' or '}'" : "',' or ']'");
    }
    parser->depth--;
}

/* `key_start` is NULL for a value without a key. */
static cJSON *read_value(Parser *parser, const char *key_start)
{
    Document *document = parser->document;
    cJSON *value = memory_alloc(1, sizeof *value);

    skip_space(parser);
    *ARENA_PUSH(document->arena, document->places, document->place_count) =
        (JsonPlace){value, (uint32_t)(parser->at - document->text),
                    (uint32_t)((key_start ? key_start : parser->at) - document->text)};

    if (take(parser, '"')) {
        value->type = cJSON_String;
        value->valuestring = read_string(parser);
    } else if (take(parser, '{') || take(parser, '[')) {
        value->type = parser->at[-1] == '{' ? cJSON_Object : cJSON_Array;
        read_items(parser, value);
    } else if (!parser->lost) {
        read_word(parser, value);
    }
    return value;
}

/* Every value but the outermost follows a comma or a bracket, so this bounds the tree unbuilt. */
static bool has_too_many_values(const char *text)
{
    long count = 0;
    for (; *text; text++)
        count += *text == ',' || *text == '[' || *text == '{';
    return count > JSON_MAX_VALUES;
}

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

Document json_parse(Arena *arena, const char *path, const char *text, Problems *problems)
{
    Document document = {.arena = arena, .problems = problems, .path = path, .text = text};
    Parser parser = {.document = &document, .at = text};

    skip_space(&parser);
    if (*parser.at == '\0')
        give_up(&parser, text, "the file is empty");
    if (has_too_many_values(text)) {
        complain(&parser, text, "more values than the limit of %d", JSON_MAX_VALUES);
        return document;
    }

    cJSON *root = read_value(&parser, NULL);
    arena_adopt(arena, root, delete_tree);

    skip_space(&parser);
    if (*parser.at != '\0' && root->type != cJSON_Invalid)
        complain(&parser, parser.at, "text after the end of the JSON value");

    document.root = parser.lost || root->type == cJSON_Invalid ? NULL : root;
    return document;
}

Document json_read(Arena *arena, const char *path, size_t limit_bytes, Problems *problems)
{
    const char *text = file_read_text(arena, path, limit_bytes, problems);

    if (!text)
        return (Document){.arena = arena, .problems = problems, .path = path};
    return json_parse(arena, path, text, problems);
}
