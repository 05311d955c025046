#include "harness/input/meshes/scanner.h"
#include "harness/io/decode.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    NUMBER_BYTES = 128
};

/* Programs that write a field of fixed width fill it up with NULs. */
Scanner scanner_create(const MeshFile *file, size_t size_bytes)
{
    Arena *arena = file->builder->arena;
    char *copy = memcpy(arena_alloc(arena, size_bytes + 1, 1), file->bytes.data, size_bytes);
    const bool narrow = size_bytes >= 4 && strlen(copy) >= 4 && *copy != '\xff' && *copy != '\xfe';

    for (size_t i = size_bytes - 1; narrow && i > 0; i--) {
        if (copy[i - 1] == '\0' && isspace((unsigned char)copy[i]))
            copy[i - 1] = ' ';
    }
    return (Scanner){.file = file,
                     .at = decode_source(arena, file->path, copy, size_bytes, file->problems),
                     .line = 1};
}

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

bool scanned_number(const Scanner *scanner, double *number)
{
    char digits[NUMBER_BYTES];

    if (scanner->length >= NUMBER_BYTES)
        return false;
    memcpy(digits, scanner->word, scanner->length);
    digits[scanner->length] = '\0';

    char *comma = strchr(digits, ',');
    if (comma)
        *comma = '.';
    return text_to_number(digits, number);
}

bool scan_problem(const Scanner *scanner, const char *format, ...)
{
    const MeshFile *file = scanner->file;
    char cause[256];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return problem(file->problems,
                   scanner->line > 0
                       ? arena_printf(file->builder->arena, "%s:%d", file->path, scanner->line)
                       : file->path,
                   "%s", cause);
}

bool scan_no_number(const Scanner *scanner)
{
    return scan_problem(scanner, "expected a number, not \"%.*s\"", (int)fmin(scanner->length, 40),
                        scanner->word);
}
