#include "harness/input/meshes/scanner.h"

/* A weight or a colour may follow the position. Assimp takes no alpha after that. */
static MeshFlaw copy_obj_position(Arena *arena, Scanner *scanner, Text *plain)
{
    enum {
        WITH_COLOR = 6
    };
    int count = 0;

    text_add(plain, "v");
    for (; count < WITH_COLOR && scan_word(scanner); count++) {
        if (!scan_copy_number(scanner, plain))
            return scan_no_number(arena, scanner);
    }
    text_add_char(plain, '\n');

    if (count < 3 || count == WITH_COLOR - 1)
        return (MeshFlaw){arena_printf(arena,
                                       "a vertex has x, y and z, and perhaps a weight or a "
                                       "colour; this one has %d numbers",
                                       count),
                          scanner->line};
    return (MeshFlaw){0};
}

/* Exporters write NaN for the normal of a face without area, and the mesh can do without it. */
static void copy_obj_attribute(Scanner *scanner, Text *plain)
{
    text_add_bytes(plain, scanner->word, scanner->length);
    while (scan_word(scanner)) {
        if (!scan_copy_number(scanner, plain))
            text_add(plain, " nan");
    }
    text_add_char(plain, '\n');
}

MeshFlaw obj_make_plain(Arena *arena, const char *text, Text *plain)
{
    MeshFlaw flaw = {0};

    for (Scanner scanner = {text, 1}; *scanner.at && !flaw.cause; scan_line(&scanner)) {
        if (!scan_word(&scanner))
            continue;

        if (scanned_is(&scanner, "v"))
            flaw = copy_obj_position(arena, &scanner, plain);
        else if (scanned_is(&scanner, "vn") || scanned_is(&scanner, "vt"))
            copy_obj_attribute(&scanner, plain);
        else
            scan_copy_line(&scanner, plain);
    }
    return flaw;
}
