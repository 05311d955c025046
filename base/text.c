#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char white_space[] = " \t\r\n";

void text_add_bytes(Text *text, const void *bytes, size_t size_bytes)
{
    if (!text->data || text->length + size_bytes >= text->capacity) {
        text->capacity = 2 * (text->length + size_bytes) + 32;
        text->data = memory_resize(text->data, text->capacity);
    }
    memcpy(text->data + text->length, bytes, size_bytes);
    text->length += size_bytes;
    text->data[text->length] = '\0';
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char character)
{
    text_add_bytes(text, &character, 1);
}

void text_printf(Text *text, const char *format, ...)
{
    char *piece = NULL;
    va_list arguments;

    va_start(arguments, format);
    const int length = vasprintf(&piece, format, arguments);
    va_end(arguments);
    if (length < 0)
        memory_exhausted();

    text_add_bytes(text, piece, (size_t)length);
    free(piece);
}

const char *text_string(const Text *text)
{
    return text->data ? text->data : "";
}

char *text_finish(Text *text, Arena *arena)
{
    char *data = text->data ? text->data : memory_alloc(1, 1);
    arena_adopt(arena, data, free);
    *text = (Text){0};
    return data;
}

void text_free(Text *text)
{
    free(text->data);
    *text = (Text){0};
}

char *plural(Arena *arena, int count, const char *noun)
{
    return arena_printf(arena, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

char *digits_grouped(Arena *arena, int64_t count)
{
    return count < 1000 ? arena_printf(arena, "%d", (int)count)
                        : arena_printf(arena, "%s,%03d", digits_grouped(arena, count / 1000),
                                       (int)(count % 1000));
}

bool text_equal(const char *first, const char *second)
{
    return first && second ? strcmp(first, second) == 0 : first == second;
}

bool text_starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool text_is_keyword(const char *typed, const char *keyword)
{
    const size_t length = strlen(keyword);

    typed += strspn(typed, white_space);
    if (strncasecmp(typed, keyword, length) != 0)
        return false;
    return typed[length + strspn(typed + length, white_space)] == '\0';
}

bool text_to_number(const char *string, double *number)
{
    string += strspn(string, white_space);

    /* strtod alone would also take hexadecimal, "inf" and "nan". */
    const size_t length = strspn(string, "0123456789+-.eE");
    char *end = NULL;
    *number = strtod(string, &end);
    return length > 0 && end == string + length && end[strspn(end, white_space)] == '\0' &&
           isfinite(*number);
}

static const char *after_character(const char *string)
{
    do
        string++;
    while ((*string & 0xc0) == 0x80);
    return string;
}

bool text_matches_glob(const char *string, const char *glob)
{
    const char *after_star = NULL;
    const char *retry = NULL;

    while (*string) {
        if (*glob == '*') {
            after_star = ++glob;
            retry = string;
        } else if (*glob == '?') {
            glob++;
            string = after_character(string);
        } else if (*glob == *string) {
            glob++;
            string++;
        } else if (after_star) {
            glob = after_star;
            retry = after_character(retry);
            string = retry;
        } else {
            return false;
        }
    }
    return glob[strspn(glob, "*")] == '\0';
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size_bytes)
{
    const unsigned char *byte = bytes;
    for (size_t i = 0; i < size_bytes; i++)
        hash = (hash ^ byte[i]) * UINT64_C(0x100000001b3);
    return hash;
}

uint64_t hash_text(uint64_t hash, const char *string)
{
    return hash_bytes(hash, string, strlen(string) + 1);
}

/* Levenshtein distance between the first LONGEST_WORD bytes of each, without regard to case. */
static bool same_letter(char first, char second)
{
    return tolower((unsigned char)first) == tolower((unsigned char)second);
}

/* Letters added, left out, replaced, or swapped with their neighbour. */
static int edit_distance(const char *first, const char *second)
{
    enum {
        LONGEST_WORD = 48
    };
    const int rows = (int)strnlen(first, LONGEST_WORD);
    const int columns = (int)strnlen(second, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};

    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            int least = i + j;

            if (i > 0 && j > 0) {
                const int skip = cost[i - 1][j] < cost[i][j - 1] ? cost[i - 1][j] : cost[i][j - 1];
                least = cost[i - 1][j - 1] + !same_letter(first[i - 1], second[j - 1]);
                least = skip + 1 < least ? skip + 1 : least;
            }
            if (i > 1 && j > 1 && same_letter(first[i - 1], second[j - 2]) &&
                same_letter(first[i - 2], second[j - 1]) && cost[i - 2][j - 2] + 1 < least)
                least = cost[i - 2][j - 2] + 1;
            cost[i][j] = least;
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    /* A word that was cut short is as near as a slip of one letter. */
    const int length = (int)strlen(suggestion->typed);
    const bool begun = length >= 3 && text_starts_with(candidate, suggestion->typed);
    const int distance = begun ? 1 : edit_distance(suggestion->typed, candidate);

    /* A near miss has one slip, or up to one in four letters. */
    if (distance > 1 && distance > length / 4)
        return;
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}

const char *suggestion_hint(Arena *arena, const Suggestion *suggestion, const char *otherwise)
{
    return suggestion->nearest ? arena_printf(arena, "did you mean \"%s\"?", suggestion->nearest)
                               : otherwise;
}
