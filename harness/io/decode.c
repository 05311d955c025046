#include "harness/io/decode.h"

#include "harness/io/unicode.h"

typedef enum Encoding {
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
} Encoding;

enum {
    BYTE_ORDER_MARK = 0xfeff
};

/* Without a mark, UTF-16 shows by the zero byte of its first character, which is ASCII. */
static Encoding detect_encoding(const unsigned char *bytes, size_t size_bytes)
{
    if (size_bytes < 2)
        return ENCODING_UTF8;
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] != 0 && bytes[1] == 0))
        return ENCODING_UTF16_LITTLE;
    if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (bytes[0] == 0 && bytes[1] != 0))
        return ENCODING_UTF16_BIG;
    return ENCODING_UTF8;
}

static int next_unit(const char **at, const char *end, Encoding encoding)
{
    if (end - *at < 2)
        return UTF8_INVALID;

    const unsigned char *bytes = (const unsigned char *)*at;
    *at += 2;
    return encoding == ENCODING_UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static int next_character(const char **at, const char *end, Encoding encoding)
{
    if (encoding == ENCODING_UTF8)
        return utf8_next(at);

    const int unit = next_unit(at, end, encoding);
    return utf16_is_surrogate(unit) ? utf16_pair(unit, next_unit(at, end, encoding)) : unit;
}

static bool is_plain_ascii(const char *bytes, size_t size_bytes)
{
    bool plain = true;
    for (size_t i = 0; i < size_bytes; i++)
        plain &= (unsigned char)(bytes[i] - 1) < 0x7f && bytes[i] != '\r';
    return plain;
}

static const char *cause_of(int character, Encoding encoding)
{
    if (character == 0)
        return "a NUL character; this looks like UTF-32 or a binary file, so save it as UTF-8";
    if (encoding == ENCODING_UTF8)
        return "invalid UTF-8; this looks like another encoding, such as Windows-1252, so save it "
               "as UTF-8";
    return "invalid UTF-16; the file is cut short or in another encoding, so save it as UTF-8";
}

static bool only_nuls_follow(const char *at, const char *end)
{
    while (at < end && !*at)
        at++;
    return at >= end;
}

static const char *decode(Arena *arena, const char *path, const char *bytes, size_t size_bytes,
                          bool lenient, Problems *problems)
{
    if (is_plain_ascii(bytes, size_bytes))
        return bytes;

    const Encoding encoding = detect_encoding((const unsigned char *)bytes, size_bytes);
    Text text = {0};
    int line = 1;
    int column = 1;
    int previous = 0;

    for (const char *at = bytes; at < bytes + size_bytes;) {
        if (lenient && only_nuls_follow(at, bytes + size_bytes))
            break;

        int character = next_character(&at, bytes + size_bytes, encoding);
        if (lenient && character == UTF8_INVALID && encoding == ENCODING_UTF8)
            character = (unsigned char)at[-1];
        if (character == UTF8_INVALID || character == 0) {
            text_free(&text);
            problem(problems, arena_printf(arena, "%s:%d:%d", path, line, column), "%s",
                    cause_of(character, encoding));
            return NULL;
        }

        const bool line_end = character == '\r' || character == '\n';
        const bool skipped = (character == BYTE_ORDER_MARK && text.length == 0) ||
                             (character == '\n' && previous == '\r');
        previous = character;
        if (skipped)
            continue;

        utf8_add(&text, line_end ? '\n' : character);
        line += line_end;
        column = line_end ? 1 : column + 1;
    }
    return text_finish(&text, arena);
}

const char *decode_text(Arena *arena, const char *path, const char *bytes, size_t size_bytes,
                        Problems *problems)
{
    return decode(arena, path, bytes, size_bytes, false, problems);
}

const char *decode_source(Arena *arena, const char *path, const char *bytes, size_t size_bytes,
                          Problems *problems)
{
    return decode(arena, path, bytes, size_bytes, true, problems);
}
