/* Characters in UTF-8 and UTF-16. */
#ifndef HARNESS_IO_UNICODE_H
#define HARNESS_IO_UNICODE_H

#include "base/text.h"

enum {
    UTF8_INVALID = -1,
    REPLACEMENT_CHARACTER = 0xfffd,
    ZERO_WIDTH_SPACE = 0x200b
};

/* Reads one character of a terminated string and steps past it. At a byte that starts no valid
 * character it steps one byte and returns UTF8_INVALID. */
int utf8_next(const char **string);
void utf8_add(Text *text, int character);

/* The character of a UTF-16 surrogate pair, or UTF8_INVALID if the two are no pair. */
int utf16_pair(int first, int second);
bool utf16_is_surrogate(int unit);

/* A copy with U+FFFD for every invalid byte. */
char *utf8_repaired(Arena *arena, const char *string);

/* Columns on a terminal: two for a wide character, none for a combining one. */
int utf8_width(const char *string);

/* A copy cut to fit that many columns, with an ellipsis in its middle if it was longer. */
char *utf8_shortened(Arena *arena, const char *string, int columns);

#endif
