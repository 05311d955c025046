#include "harness/io/escape.h"

#include "harness/io/unicode.h"

#include <ctype.h>
#include <string.h>

/* Control characters, line separators, and the marks that reorder the text around them. */
static bool is_control(int character)
{
    return character < 0x20 || (character >= 0x7f && character < 0xa0) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

static bool is_one_of(int character, const char *set)
{
    return character > 0 && character < 0x80 && strchr(set, character);
}

static void add_terminal(Text *out, int character)
{
    if (character == '\n')
        text_add(out, "\\n");
    else if (is_control(character))
        text_printf(out, "\\u%04x", (unsigned)character);
    else
        utf8_add(out, character);
}

static void add_xml(Text *out, int character)
{
    if (character == '&')
        text_add(out, "&amp;");
    else if (character == '<')
        text_add(out, "&lt;");
    else if (character == '>')
        text_add(out, "&gt;");
    else if (is_one_of(character, "\"'\n"))
        text_printf(out, "&#%d;", character);
    else
        utf8_add(out, is_control(character) ? ' ' : character);
}

static void add_markdown(Text *out, int character)
{
    if (is_one_of(character, "&<>")) {
        add_xml(out, character);
        return;
    }
    if (is_one_of(character, "\\`*_[]|#~$@"))
        text_add_char(out, '\\');
    utf8_add(out, is_control(character) ? ' ' : character);
}

static void add_latex(Text *out, int character)
{
    static const struct {
        int character;
        const char *command;
    } commands[] = {
        {'\\', "\\textbackslash{}"},
        {'~', "\\textasciitilde{}"},
        {'^', "\\textasciicircum{}"},
        {'<', "\\textless{}"},
        {'>', "\\textgreater{}"},
        {'|', "\\textbar{}"},
        {'`', "\\textasciigrave{}"},
        {'[', "{[}"},
        {']', "{]}"},
        {'*', "{*}"},
    };

    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (character == commands[i].character) {
            text_add(out, commands[i].command);
            return;
        }
    }
    if (is_one_of(character, "&%$#_{}"))
        text_add_char(out, '\\');
    utf8_add(out, is_control(character) ? ' ' : character);
}

static void add_csv(Text *out, int character)
{
    if (character == '"')
        text_add_char(out, '"');
    utf8_add(out, is_control(character) && !is_one_of(character, "\r\n\t") ? ' ' : character);
}

/* Between double quotes gnuplot runs backquotes and expands macros before it reads the string, so
 * punctuation goes as octal escapes, which it resolves afterwards. Some versions read a fourth
 * digit of one that starts with 0, so a digit that follows is escaped too. */
static void add_gnuplot(Text *out, int character)
{
    const bool follows_escape =
        out->length >= 4 && text_starts_with(text_string(out) + out->length - 4, "\\0");

    if (is_control(character))
        text_add_char(out, ' ');
    else if (character < 0x80 && !isalpha(character) && !is_one_of(character, " .,-+=/():") &&
             (follows_escape || !isdigit(character)))
        text_printf(out, "\\%03o", (unsigned)character);
    else
        utf8_add(out, character);
}

static bool looks_like_formula(const char *string)
{
    double number = 0;
    const char first = string[strspn(string, " \t\r\n")];
    return is_one_of(first, "=+-@") && !text_to_number(string, &number);
}

void escape(Text *out, Markup markup, const char *string)
{
    static void (*const add[])(Text *, int) = {
        [MARKUP_TERMINAL] = add_terminal, [MARKUP_XML] = add_xml, [MARKUP_MARKDOWN] = add_markdown,
        [MARKUP_LATEX] = add_latex,       [MARKUP_CSV] = add_csv, [MARKUP_GNUPLOT] = add_gnuplot,
    };
    const bool quoted =
        markup == MARKUP_GNUPLOT || (markup == MARKUP_CSV && strpbrk(string, ",\"\r\n"));

    if (quoted)
        text_add_char(out, '"');
    if (markup == MARKUP_CSV && looks_like_formula(string))
        text_add_char(out, '\'');

    while (*string) {
        const int character = utf8_next(&string);
        const bool valid = character != UTF8_INVALID && character != 0xfffe && character != 0xffff;
        add[markup](out, valid ? character : REPLACEMENT_CHARACTER);

        if (markup == MARKUP_LATEX && character == '-' && *string == '-')
            text_add(out, "{}");

        /* gnuplot takes &# and \U+ for the start of a character code, however they were written. It
         * also leaves ]]> as it is, which XML forbids. */
        if (markup == MARKUP_GNUPLOT &&
            ((character == '&' && *string == '#') || (character == '\\' && *string == 'U') ||
             (character == ']' && *string == '>')))
            utf8_add(out, ZERO_WIDTH_SPACE);
    }

    if (quoted)
        text_add_char(out, '"');
}

char *escaped(Arena *arena, Markup markup, const char *string)
{
    Text text = {0};
    escape(&text, markup, string);
    return text_finish(&text, arena);
}

char *file_name_for(Arena *arena, const char *string)
{
    enum {
        LONGEST = 80
    };
    Text name = {0};
    bool gap = false;

    for (const unsigned char *at = (const unsigned char *)string; *at && name.length < LONGEST;
         at++) {
        if (*at >= 0x80 || !isalnum(*at)) {
            gap = name.length > 0;
            continue;
        }
        if (gap)
            text_add_char(&name, '-');
        text_add_char(&name, (char)tolower(*at));
        gap = false;
    }

    if (name.length == 0 || !text_equal(text_string(&name), string))
        text_printf(&name, "%s%010llx", name.length ? "-" : "",
                    (unsigned long long)(hash_text(HASH_START, string) & 0xffffffffff));
    return text_finish(&name, arena);
}
