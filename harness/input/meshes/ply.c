/* Assimp makes up the values that a PLY file lacks, so they are counted here. */
#include "harness/input/meshes/scanner.h"

#include <stdlib.h>
#include <string.h>

typedef struct Property {
    size_t length_bytes; /* of the number that starts a list; 0 if it is none */
    size_t value_bytes;
} Property;

typedef struct Element {
    const char *name;
    long count;
    Property *properties;
    int property_count;
} Element;

typedef struct Layout {
    Element *elements;
    int element_count;
    bool big_endian;
} Layout;

static size_t type_bytes(const Scanner *scanner)
{
    static const char *const names[][4] = {
        {"char", "uchar", "int8", "uint8"},
        {"short", "ushort", "int16", "uint16"},
    };

    for (int size = 0; size < COUNT_OF(names); size++) {
        for (int i = 0; i < COUNT_OF(names[size]); i++) {
            if (scanned_is(scanner, names[size][i]))
                return size + 1;
        }
    }
    return scanned_is(scanner, "double") || scanned_is(scanner, "float64") ? 8 : 4;
}

static void read_declaration(Arena *arena, Scanner line, Layout *layout)
{
    if (scanned_is(&line, "format") && scan_word(&line)) {
        layout->big_endian = scanned_is(&line, "binary_big_endian");
    } else if (scanned_is(&line, "element") && scan_word(&line)) {
        Element *element = ARENA_PUSH(arena, layout->elements, layout->element_count);

        *element = (Element){arena_printf(arena, "%.*s", line.length, line.word)};
        element->count = scan_word(&line) ? strtol(line.word, NULL, 10) : 0;
    } else if (scanned_is(&line, "property") && scan_word(&line) && layout->element_count > 0) {
        Element *element = &layout->elements[layout->element_count - 1];
        Property property = {0};

        if (scanned_is(&line, "list") && scan_word(&line)) {
            property.length_bytes = type_bytes(&line);
            scan_word(&line);
        }
        property.value_bytes = type_bytes(&line);
        *ARENA_PUSH(arena, element->properties, element->property_count) = property;
    }
}

static Layout copy_header(Arena *arena, Scanner *scanner, Text *plain)
{
    Layout layout = {0};

    for (bool ended = false; *scanner->at && !ended; scan_line(scanner)) {
        if (!scan_word(scanner) || scanned_is(scanner, "comment") ||
            scanned_is(scanner, "obj_info"))
            continue;

        ended = scanned_is(scanner, "end_header");
        read_declaration(arena, *scanner, &layout);
        scan_copy_line(scanner, plain);
    }
    return layout;
}

static MeshFlaw cut_short(Arena *arena, const Element *element, long index, int line)
{
    return (MeshFlaw){arena_printf(arena,
                                   "%.40s %ld of %ld lacks values; the file may be cut short",
                                   element->name, index + 1, element->count),
                      line};
}

/* Scanners write NaN for a normal that they do not know. */
static bool copy_value(const Scanner *scanner, Text *plain)
{
    const char *word = scanner->word + (*scanner->word == '-');

    if (strncasecmp(word, "nan", strlen("nan")) != 0 &&
        strncasecmp(word, "inf", strlen("inf")) != 0)
        return scan_copy_number(scanner, plain);
    text_add(plain, " nan");
    return true;
}

static MeshFlaw copy_instance(Arena *arena, Scanner *scanner, const Element *element, long index,
                              Text *plain)
{
    for (Scanner ahead = *scanner; *scanner->at && !scan_word(&ahead); ahead = *scanner)
        scan_line(scanner);

    FOR_EACH (const Property, property, element->properties, element->property_count) {
        for (long i = 0, last = 0; i <= last; i++) {
            if (!scan_word(scanner))
                return cut_short(arena, element, index, scanner->line);
            if (!copy_value(scanner, plain))
                return scan_no_number(arena, scanner);
            if (i == 0 && property->length_bytes > 0)
                last = strtol(scanner->word, NULL, 10);
        }
    }
    text_add_char(plain, '\n');
    scan_line(scanner);
    return (MeshFlaw){0};
}

MeshFlaw ply_make_plain(Arena *arena, const char *text, Text *plain)
{
    Scanner scanner = {text, 1};
    const Layout layout = copy_header(arena, &scanner, plain);
    MeshFlaw flaw = {0};

    FOR_EACH (const Element, element, layout.elements, layout.element_count) {
        for (long i = 0; i < element->count && element->property_count > 0 && !flaw.cause; i++)
            flaw = copy_instance(arena, &scanner, element, i, plain);
    }
    return flaw;
}

/* False if the data end before it does. */
static bool skip_property(Bytes *data, const Property *property, bool big_endian)
{
    const size_t length_bytes = property->length_bytes;
    uint64_t values = length_bytes == 0;

    if (data->size < length_bytes)
        return false;
    for (size_t i = 0; i < length_bytes; i++)
        values = values << 8 | (uint8_t)data->data[big_endian ? i : length_bytes - 1 - i];
    if (values > (data->size - length_bytes) / property->value_bytes)
        return false;

    const size_t size_bytes = length_bytes + values * property->value_bytes;
    *data = (Bytes){data->data + size_bytes, data->size - size_bytes};
    return true;
}

MeshFlaw ply_binary_make_plain(Arena *arena, const char *header, Bytes data, Text *plain)
{
    const Layout layout = copy_header(arena, &(Scanner){header, 1}, plain);

    /* After a bare \n, Assimp would take a first byte of 10 for part of the line end. */
    plain->length -= plain->length > 0;
    text_add(plain, "\r\n");
    text_add_bytes(plain, data.data, data.size);

    FOR_EACH (const Element, element, layout.elements, layout.element_count) {
        for (long i = 0; i < element->count && element->property_count > 0; i++) {
            FOR_EACH (const Property, property, element->properties, element->property_count) {
                if (!skip_property(&data, property, layout.big_endian))
                    return cut_short(arena, element, i, 0);
            }
        }
    }
    return (MeshFlaw){0};
}
