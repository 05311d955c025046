#include "bench/user/source.h"

#include "base/text.h"

#include <string.h>

static const char blanks[] = " \t\v\f";
static const char word_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

static size_t comment_length(const char *text)
{
    if (text_starts_with(text, "//"))
        return strcspn(text, "\n");
    if (!text_starts_with(text, "/*"))
        return 0;

    const char *end = strstr(text + 2, "*/");
    return end ? (size_t)(end + 2 - text) : strlen(text);
}

char *source_code(Arena *arena, const char *text)
{
    char *code = arena_text(arena, text);

    for (char *at = strchr(code, '/'); at; at = strchr(at + 1, '/'))
        memset(at, ' ', comment_length(at));
    return code;
}

/* Moves on to the next word and returns its length, or 0 at the end. */
static size_t next_word(const char **at)
{
    *at += strcspn(*at, word_characters);
    return strspn(*at, word_characters);
}

const char *source_find(const char *code, const char *name)
{
    for (size_t length = 0; (length = next_word(&code)) > 0; code += length) {
        if (length == strlen(name) && memcmp(code, name, length) == 0)
            return code;
    }
    return NULL;
}

const char *source_nearest(Arena *arena, const char *code, const char *name)
{
    Suggestion suggestion = {.typed = name};

    for (size_t length = 0; (length = next_word(&code)) > 0; code += length) {
        if (*code > '9')
            suggestion_offer(&suggestion, arena_printf(arena, "%.*s", (int)length, code));
    }
    return suggestion.nearest;
}

bool source_has_location(const char *code, const char *name)
{
    for (const char *at = code; (at = source_find(at, "location")); at += strlen("location")) {
        const char *named = source_find(at, name);
        if (named && named < at + strcspn(at, ";"))
            return true;
    }
    return false;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

static bool is_directive(const char *line, const char *name)
{
    line += strspn(line, blanks);
    if (*line != '#')
        return false;

    line += 1 + strspn(line + 1, blanks);
    return text_starts_with(line, name) && strspn(line, word_characters) == strlen(name);
}

/* Takes the code out of a stretch of text, and leaves its comments and so its line ends. */
static void blank_code(char *text, const char *code, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (code[i] != ' ' && code[i] != '\n')
            text[i] = ' ';
    }
}

/* The preprocessor has no truth values: it would take `#if true` for false, and say nothing. */
static const char *define_value(const Member *define)
{
    if (text_equal(define->text, "true"))
        return "1";
    return text_equal(define->text, "false") ? "0" : define->text;
}

/* Drivers disagree on whether #line names its own line or the next, so none is added. The log is
 * corrected instead. */
PreparedSource source_prepare(Arena *arena, const char *text, Family defines)
{
    const char *code = source_code(arena, text);
    char *copy = arena_text(arena, text);
    size_t head_bytes = 0;

    for (const char *line = code; *line; line = next_line(line)) {
        if (is_directive(line, "line"))
            blank_code(copy + (line - code), line, (size_t)(next_line(line) - line));
        if (head_bytes == 0 && is_directive(line, "version"))
            head_bytes = (size_t)(next_line(line) - code);
    }

    Insertion insertion = {.line_count = defines.count + (head_bytes == 0)};
    Text out = {0};

    if (head_bytes == 0)
        text_add(&out, "#version 330 core\n");
    for (const char *line = copy; line < copy + head_bytes; line = next_line(line)) {
        text_printf(&out, "%.*s\n", (int)strcspn(line, "\n"), line);
        insertion.after_line++;
    }

    for (int i = 0; i < defines.count; i++)
        text_printf(&out, "#define %s %s\n", defines.members[i].name,
                    define_value(&defines.members[i]));
    text_add(&out, copy + head_bytes);
    return (PreparedSource){text_finish(&out, arena), insertion};
}
