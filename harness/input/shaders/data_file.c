#include "harness/input/shaders/data_file.h"

#include "harness/io/decode.h"
#include "harness/io/file.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum {
    MAX_DATA_MEBIBYTES = 512,
    FIELD_BYTES = 128,
};

typedef struct Reader {
    Arena *arena;
    const char *path;
    Problems *problems;
    DataFile *data;
    int line;
    int line_with_comma; /* the first where a number has one, or 0 */
    bool has_point;
    bool has_decimal_comma; /* one that cannot mark thousands */
} Reader;

typedef struct Row {
    int numbers;
    int words;
    const char *first_word;
} Row;

/* A comma parts the fields only where no semicolon or tab does. Otherwise it is a decimal point. */
static const char *separators_of(const char *line, size_t length)
{
    if (memchr(line, ';', length))
        return ";\n";
    if (memchr(line, '\t', length))
        return "\t\n";
    return memchr(line, ',', length) ? ",\n" : " \n";
}

/* As in 1,250, but not in 0,250 or 1,25. */
static bool may_mark_thousands(const char *number)
{
    const char *digits = number + strspn(number, " +-");
    const size_t before = strspn(digits, "0123456789");

    return *digits != '0' && before >= 1 && before <= 3 &&
           strspn(digits + before + 1, "0123456789") == 3;
}

static void note_decimal_mark(Reader *reader, const char *start, size_t length, const char *number)
{
    reader->has_point |= memchr(start, '.', length) != NULL;
    if (!memchr(start, ',', length))
        return;

    reader->has_decimal_comma |= !may_mark_thousands(number);
    if (reader->line_with_comma == 0)
        reader->line_with_comma = reader->line;
}

static void read_field(Reader *reader, const char *start, size_t length, Row *row)
{
    DataFile *data = reader->data;
    char field[FIELD_BYTES];
    size_t size = 0;
    double number = 0;

    for (size_t i = 0; i < length && size + 1 < sizeof field; i++) {
        if (start[i] != '"')
            field[size++] = (char)(start[i] == ',' ? '.' : start[i]);
    }
    field[size] = '\0';

    if (text_to_number(field, &number)) {
        *ARENA_PUSH(reader->arena, data->numbers, data->number_count) = number;
        note_decimal_mark(reader, start, length, field);
        row->numbers++;
    } else if (row->words++ == 0) {
        row->first_word = arena_printf(reader->arena, "%.*s", (int)fmin((double)length, 40), start);
    }
}

/* A comment's # has a space after it, unlike a spreadsheet's #N/A. */
static size_t length_before_comment(const char *line)
{
    size_t length = 0;

    while (line[length] && line[length] != '\n' &&
           !(line[length] == '#' && strchr(" \n", line[length + 1])))
        length++;
    return length;
}

/* Empty fields at the end of a line are none. */
static Row read_row(Reader *reader, const char *line)
{
    size_t length = length_before_comment(line);
    const char *separators = separators_of(line, length);
    Row row = {0};

    while (length > 0 && strchr(" \t,;", line[length - 1]))
        length--;

    for (size_t at = strspn(line, " "); at < length;) {
        const size_t quoted = line[at] == '"' ? 1 + strcspn(line + at + 1, "\"\n") : 0;
        const size_t size = quoted + strcspn(line + at + quoted, separators);

        read_field(reader, line + at, at + size > length ? length - at : size, &row);
        at += size + 1;
        at += at < length ? strspn(line + at, " ") : 0;
    }
    return row;
}

static const char *place_of(const Reader *reader)
{
    return arena_printf(reader->arena, "%s:%d", reader->path, reader->line);
}

/* Lines without a number, above the first that has one, are headings. */
static bool read_table(Reader *reader, const char *text)
{
    DataFile *data = reader->data;

    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        reader->line++;

        const Row row = read_row(reader, line);
        if (row.numbers == 0 && (row.words == 0 || data->columns == 0))
            continue;
        if (row.words > 0)
            return problem(reader->problems, place_of(reader), "expected a number, not \"%s\"",
                           row.first_word);
        if (data->columns > 0 && row.numbers != data->columns)
            return problem(reader->problems, place_of(reader),
                           "this row has %s, and those above it %d",
                           plural(reader->arena, row.numbers, "number"), data->columns);
        data->columns = row.numbers;
    }

    if (reader->line_with_comma > 0 && (reader->has_point || !reader->has_decimal_comma)) {
        reader->line = reader->line_with_comma;
        return problem(reader->problems, place_of(reader),
                       "a comma in a number may mark decimals or thousands; write decimal points, "
                       "and nothing between thousands");
    }
    return data->columns > 0 ||
           problem(reader->problems, reader->path, "the file holds no numbers");
}

/* Four raw bytes of a number are hardly ever all printable. */
static bool is_table(const char *path, Bytes bytes)
{
    bool is_text = bytes.size > 0;

    for (size_t i = 0; i < bytes.size && is_text; i++)
        is_text = isprint((unsigned char)bytes.data[i]) || isspace((unsigned char)bytes.data[i]);
    return is_text || path_has_ending(path, ".csv") || path_has_ending(path, ".tsv") ||
           path_has_ending(path, ".txt");
}

const DataFile *data_file_load(Arena *arena, const char *path, Problems *problems)
{
    DataFile *data = arena_alloc(arena, 1, sizeof *data);
    const Bytes bytes = file_read(arena, path, (size_t)MAX_DATA_MEBIBYTES * MEBIBYTE, problems);

    if (!bytes.data)
        return NULL;
    if (text_starts_with(bytes.data, "\x93NUMPY")) {
        problem(problems, path,
                "NumPy's format is not read; save raw numbers with astype('f4').tofile()");
        return NULL;
    }
    if (is_table(path, bytes)) {
        const char *text = decode_source(arena, path, bytes.data, bytes.size, problems);
        return text && read_table(&(Reader){arena, path, problems, data}, text) ? data : NULL;
    }

    *data = (DataFile){.raw = bytes.data, .raw_bytes = bytes.size};
    if (bytes.size > 0 && bytes.size % sizeof(uint32_t) == 0)
        return data;
    problem(problems, path, "raw data are numbers of 4 bytes, and this has %zu bytes", bytes.size);
    return NULL;
}
