/* Wavefront OBJ. Its vertices are read first, since a face may name one that comes later. */
#include "harness/input/meshes/scanner.h"

#include <stdlib.h>

typedef enum ListKind {
    POSITIONS,
    UVS,
    NORMALS,
    LIST_KINDS,
} ListKind;

static const char *const keywords[LIST_KINDS] = {"v", "vt", "vn"};

typedef struct Triple {
    double values[3];
} Triple;

typedef struct List {
    Triple *items;
    int count;
    int passed; /* while faces are read; a negative index counts back from here */
} List;

typedef struct Obj {
    Scanner scanner;
    MeshBuilder *builder;
    List lists[LIST_KINDS];
    Corner *corners; /* MESH_MAX_POLYGON of them */
} Obj;

static ListKind kind_of(const Scanner *scanner)
{
    ListKind kind = POSITIONS;

    while (kind < LIST_KINDS && !scanned_is(scanner, keywords[kind]))
        kind++;
    return kind;
}

/* A weight or a colour may follow the position. */
static bool read_position(Scanner *scanner, Triple *position)
{
    double numbers[6] = {0};
    int count = 0;

    for (; count < COUNT_OF(numbers) && scan_word(scanner); count++) {
        if (!scanned_number(scanner, &numbers[count]))
            return scan_no_number(scanner);
    }
    if (count < 3 || count == 5)
        return scan_problem(
            scanner,
            "a vertex has x, y and z, and perhaps a weight or a colour; this one has %d numbers",
            count);

    for (int axis = 0; axis < 3; axis++)
        position->values[axis] = numbers[axis] / (count == 4 ? numbers[3] : 1);
    return true;
}

/* Exporters write NaN for the normal of a face without area, and the mesh can do without it. */
static void read_attribute(Scanner *scanner, Triple *attribute)
{
    for (int i = 0; i < 3 && scan_word(scanner); i++) {
        if (!scanned_number(scanner, &attribute->values[i]))
            attribute->values[i] = NAN;
    }
}

static bool read_lists(Obj *obj)
{
    for (Scanner scanner = obj->scanner; *scanner.at; scan_line(&scanner)) {
        const ListKind kind = scan_word(&scanner) ? kind_of(&scanner) : LIST_KINDS;
        if (kind == LIST_KINDS)
            continue;

        Triple *triple =
            ARENA_PUSH(obj->builder->arena, obj->lists[kind].items, obj->lists[kind].count);
        if (kind != POSITIONS)
            read_attribute(&scanner, triple);
        else if (!read_position(&scanner, triple))
            return false;
    }
    return true;
}

static void set_attribute(Corner *corner, ListKind kind, const double *values)
{
    if (kind == POSITIONS)
        *corner = corner_at(values);
    for (int i = 0; kind == UVS && i < 2; i++)
        corner->uv[i] = (float)values[i];
    for (int i = 0; kind == NORMALS && i < 3; i++)
        corner->normal[i] = (float)values[i];
}

/* 7, 7/2, 7//3 or 7/2/3. Some files name attributes of which they have none. */
static bool read_corner(const Obj *obj, Corner *corner)
{
    const Scanner *scanner = &obj->scanner;
    const char *end = scanner->word + scanner->length;
    const char *at = scanner->word;

    for (ListKind kind = POSITIONS; kind < LIST_KINDS && at < end; kind++) {
        const List *list = &obj->lists[kind];
        char *after = NULL;
        const long number = strtol(at, &after, 10);
        const long index = number < 0 ? list->passed + number : number - 1;
        const bool is_left_out = kind != POSITIONS && (after == at || list->count == 0);

        if (after < end && *after != '/')
            return scan_no_number(scanner);
        if (!is_left_out && (index < 0 || index >= list->count))
            return scan_problem(scanner, "there is no \"%s\" number %ld; the file has %d",
                                keywords[kind], number, list->count);
        if (!is_left_out)
            set_attribute(corner, kind, list->items[index].values);
        at = after + 1;
    }
    return true;
}

static bool read_face(Obj *obj)
{
    int count = 0;

    while (scan_word(&obj->scanner)) {
        if (count == MESH_MAX_POLYGON)
            return scan_problem(&obj->scanner, "a face has more corners than the limit of %d",
                                MESH_MAX_POLYGON);
        if (!read_corner(obj, &obj->corners[count++]))
            return false;
    }
    builder_add(obj->builder, obj->corners, count);
    return true;
}

/* Points, or a line through several. */
static bool read_chain(Obj *obj, int corners_each)
{
    Corner *ends = obj->corners;

    for (int count = 1; scan_word(&obj->scanner); count++) {
        ends[0] = ends[1];
        if (!read_corner(obj, &ends[1]))
            return false;
        if (count >= corners_each)
            builder_add(obj->builder, ends + 2 - corners_each, corners_each);
    }
    return true;
}

/* A scan may be bare vertices. */
static void add_cloud(const Obj *obj)
{
    const List *positions = &obj->lists[POSITIONS];

    for (int i = 0; i < positions->count; i++) {
        Corner corner = {0};

        for (ListKind kind = POSITIONS; kind < LIST_KINDS; kind++) {
            if (obj->lists[kind].count == positions->count)
                set_attribute(&corner, kind, obj->lists[kind].items[i].values);
        }
        builder_add(obj->builder, &corner, 1);
    }
}

bool obj_read(const MeshFile *file)
{
    Obj obj = {.scanner = scanner_create(file, file->bytes.size),
               .builder = file->builder,
               .corners = arena_alloc(file->builder->arena, MESH_MAX_POLYGON, sizeof(Corner))};
    Scanner *scanner = &obj.scanner;
    bool is_sound = scanner->at && read_lists(&obj);

    for (; is_sound && *scanner->at; scan_line(scanner)) {
        if (!scan_word(scanner))
            continue;

        if (kind_of(scanner) < LIST_KINDS)
            obj.lists[kind_of(scanner)].passed++;
        else if (scanned_is(scanner, "f"))
            is_sound = read_face(&obj);
        else if (scanned_is(scanner, "l") || scanned_is(scanner, "p"))
            is_sound = read_chain(&obj, scanned_is(scanner, "l") ? 2 : 1);
        else if (scanned_is(scanner, "surf") && obj.builder->corners_each < 3)
            is_sound = scan_problem(scanner, "free-form surfaces are not drawn; export polygons");
    }

    if (is_sound && obj.builder->corners_each == 0)
        add_cloud(&obj);
    return is_sound;
}
