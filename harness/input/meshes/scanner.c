#include "harness/input/meshes/scanner.h"

#include <math.h>
#include <string.h>

enum {
    NUMBER_BYTES = 128
};

/* Besides ASCII's, the no-break space of web pages and the mark of a file that was appended. */
static size_t blank_length(const char *at)
{
    if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v')
        return 1;
    if (*at == '\\')
        return at[1] == '\n' ? 2 : 0;
    if (*at == '\xc2')
        return at[1] == '\xa0' ? 2 : 0;
    return *at == '\xef' && text_starts_with(at, "\xef\xbb\xbf") ? 3 : 0;
}

bool scan_word(Scanner *scanner)
{
    for (size_t length = 0; (length = blank_length(scanner->at)) > 0; scanner->at += length)
        scanner->line += *scanner->at == '\\';

    scanner->word = scanner->at;
    while (*scanner->word != '#' && *scanner->at && *scanner->at != '\n' &&
           !blank_length(scanner->at))
        scanner->at++;
    scanner->length = (int)(scanner->at - scanner->word);
    return scanner->length > 0;
}

void scan_line(Scanner *scanner)
{
    scanner->at += strcspn(scanner->at, "\n");
    scanner->at += *scanner->at == '\n';
    scanner->line++;
}

bool scanned_is(const Scanner *scanner, const char *word)
{
    return (size_t)scanner->length == strlen(word) && text_starts_with(scanner->word, word);
}

void scan_copy_line(Scanner *scanner, Text *plain)
{
    text_add_bytes(plain, scanner->word, scanner->length);
    while (scan_word(scanner)) {
        text_add_char(plain, ' ');
        text_add_bytes(plain, scanner->word, scanner->length);
    }
    text_add_char(plain, '\n');
}

bool scan_copy_number(const Scanner *scanner, Text *plain)
{
    char digits[NUMBER_BYTES] = "";
    double number = 0;

    if (scanner->length >= NUMBER_BYTES)
        return false;
    memcpy(digits, scanner->word, scanner->length);

    char *comma = strchr(digits, ',');
    if (comma)
        *comma = '.';
    if (!text_to_number(digits, &number))
        return false;

    text_add(plain, *digits == '.' ? " 0" : " ");
    text_add(plain, digits);
    return true;
}

MeshFlaw scan_no_number(Arena *arena, const Scanner *scanner)
{
    return (MeshFlaw){arena_printf(arena, "expected a number, not \"%.*s\"",
                                   (int)fmin(scanner->length, 40), scanner->word),
                      scanner->line};
}
