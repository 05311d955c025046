#include "harness/input/programs/command_words.h"

#include "base/text.h"

#include <string.h>

static const char spaces[] = " \t\r\n";

/* Returns where the word ends, or NULL if a quote is left open. */
static const char *read_word(const char *at, Text *word)
{
    char quote = '\0';

    for (; *at && (quote || !strchr(spaces, *at)); at++) {
        const bool escapes =
            *at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\$`", at[1])));

        if (escapes)
            text_add_char(word, *++at);
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else
            text_add_char(word, *at);
    }
    return quote ? NULL : at;
}

const char *command_split(Arena *arena, const char *command, Names *words)
{
    *words = (Names){0};
    for (const char *at = command + strspn(command, spaces); *at; at += strspn(at, spaces)) {
        Text word = {0};

        at = read_word(at, &word);
        names_append(arena, words, text_finish(&word, arena));
        if (!at)
            return "a quote in the command is never closed";
    }
    return words->count > 0 && *words->items[0] ? NULL : "the command names no program";
}

const char *command_join(Arena *arena, Names words)
{
    Text text = {0};

    for (int i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        const char *quote = !*word || strpbrk(word, spaces) || strpbrk(word, "'\"\\") ? "'" : "";

        text_printf(&text, "%s%s", i ? " " : "", quote);
        for (; *word; word++) {
            if (*word == '\'')
                text_add(&text, "'\\''");
            else
                text_add_char(&text, *word);
        }
        text_add(&text, quote);
    }
    return text_finish(&text, arena);
}
