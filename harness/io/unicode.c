#include "harness/io/unicode.h"

#include <string.h>

bool utf16_is_surrogate(int unit)
{
    return unit >= 0xd800 && unit <= 0xdfff;
}

int utf16_pair(int first, int second)
{
    if (first < 0xd800 || first > 0xdbff || second < 0xdc00 || second > 0xdfff)
        return UTF8_INVALID;
    return 0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00);
}

int utf8_next(const char **string)
{
    static const int least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*string)++;

    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return UTF8_INVALID;

    const int more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    int character = bytes[0] & (0x3f >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return UTF8_INVALID;
        character = character << 6 | (bytes[i] & 0x3f);
    }

    if (character < least[more] || character > 0x10ffff || utf16_is_surrogate(character))
        return UTF8_INVALID;
    *string += more;
    return character;
}

void utf8_add(Text *text, int character)
{
    static const int lead[] = {0, 0xc0, 0xe0, 0xf0};
    const int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

    text_add_char(text, (char)(lead[more] | character >> (6 * more)));
    for (int i = more - 1; i >= 0; i--)
        text_add_char(text, (char)(0x80 | (character >> (6 * i) & 0x3f)));
}

char *utf8_repaired(Arena *arena, const char *string)
{
    Text text = {0};

    while (*string) {
        const int character = utf8_next(&string);
        utf8_add(&text, character == UTF8_INVALID ? REPLACEMENT_CHARACTER : character);
    }
    return text_finish(&text, arena);
}

int utf8_width(const char *string)
{
    /* wcwidth would need a UTF-8 locale, and the program never leaves the C one. */
    static const int wide[][2] = {{0x1100, 0x115f},  {0x2e80, 0xa4cf}, {0xac00, 0xd7a3},
                                  {0xf900, 0xfaff},  {0xff00, 0xff60}, {0x1f300, 0x1faff},
                                  {0x20000, 0x3fffd}};
    int width = 0;

    while (*string) {
        const int character = utf8_next(&string);
        width += character < 0x300 || character > 0x36f;
        for (int i = 0; i < COUNT_OF(wide); i++)
            width += character >= wide[i][0] && character <= wide[i][1];
    }
    return width;
}

char *utf8_shortened(Arena *arena, const char *string, int columns)
{
    const int width = utf8_width(string);
    Text text = {0};
    bool cut = false;

    for (int column = 0; *string;) {
        const char *start = string;
        char character[5] = {0};

        utf8_next(&string);
        memcpy(character, start, (size_t)(string - start));
        const bool in_tail = column >= width - (columns - 1) / 2;
        column += utf8_width(character);

        if (width <= columns || column <= columns / 2 || in_tail) {
            text_add(&text, character);
        } else if (!cut) {
            text_add(&text, "…");
            cut = true;
        }
    }
    return text_finish(&text, arena);
}
