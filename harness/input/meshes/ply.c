/* Stanford PLY, as text or binary. */
#include "harness/input/meshes/binary_number.h"
#include "harness/input/meshes/scanner.h"

#include <string.h>

/* What a property is for. */
typedef enum Role {
    ROLE_X,
    ROLE_NORMAL_X = 3,
    ROLE_U = 6,
    ROLE_FIRST_END = 8,
    ROLE_INDICES = 10,
    ROLE_CORNER_UVS,
    ROLE_NONE,
} Role;

/* In that order, each with its other spellings. */
static const char *const role_names[ROLE_NONE][4] = {
    {"x"},
    {"y"},
    {"z"},
    {"nx", "normal_x"},
    {"ny", "normal_y"},
    {"nz", "normal_z"},
    {"s", "u", "texture_u", "tx"},
    {"t", "v", "texture_v", "ty"},
    {"vertex1"},
    {"vertex2"},
    {"vertex_indices", "vertex_index"},
    {"texcoord"},
};

typedef struct Property {
    NumberType length; /* of a list; its size is 0 if this is none */
    NumberType value;
    Role role;
} Property;

typedef struct Element {
    const char *name;
    double count;
    Property *properties;
    int property_count;
} Element;

typedef struct Values {
    double *items;
    int count;
    int room;
} Values;

typedef struct Ply {
    Scanner scanner;
    Arena *arena;
    Bytes binary; /* what is left of it; without data if the file is text */
    bool big_endian;
    Element *elements;
    int element_count;

    const Element *element;
    int instance;
    Values values[ROLE_NONE + 1]; /* of that instance, by role */
    Corner *vertices;
    int vertex_count;
    Corner *corners; /* MESH_MAX_POLYGON of them */
} Ply;

static bool read_type(Scanner *scanner, NumberType *type)
{
    static const struct {
        const char *names[2];
        NumberType type;
    } types[] = {
        {{"char", "int8"}, {NUMBER_SIGNED, 1}},    {{"uchar", "uint8"}, {NUMBER_UNSIGNED, 1}},
        {{"short", "int16"}, {NUMBER_SIGNED, 2}},  {{"ushort", "uint16"}, {NUMBER_UNSIGNED, 2}},
        {{"int", "int32"}, {NUMBER_SIGNED, 4}},    {{"uint", "uint32"}, {NUMBER_UNSIGNED, 4}},
        {{"float", "float32"}, {NUMBER_FLOAT, 4}}, {{"double", "float64"}, {NUMBER_FLOAT, 8}},
    };

    for (int i = 0; i < COUNT_OF(types); i++) {
        *type = types[i].type;
        if (scanned_is(scanner, types[i].names[0]) || scanned_is(scanner, types[i].names[1])) {
            scan_word(scanner);
            return true;
        }
    }
    return scan_problem(scanner, "\"%.*s\" is no type of PLY's", scanner->length, scanner->word);
}

static bool read_property(Ply *ply)
{
    Scanner *scanner = &ply->scanner;
    Element *element = &ply->elements[ply->element_count - 1];
    Property *property = ARENA_PUSH(ply->arena, element->properties, element->property_count);

    scan_word(scanner);
    if (scanned_is(scanner, "list") && scan_word(scanner) && !read_type(scanner, &property->length))
        return false;
    if (!read_type(scanner, &property->value))
        return false;

    property->role = ROLE_NONE;
    for (Role role = 0; role < ROLE_NONE; role++) {
        for (int i = 0; i < COUNT_OF(*role_names) && role_names[role][i]; i++)
            property->role = scanned_is(scanner, role_names[role][i]) ? role : property->role;
    }
    return true;
}

static bool read_element(Ply *ply)
{
    Scanner *scanner = &ply->scanner;
    Element *element = ARENA_PUSH(ply->arena, ply->elements, ply->element_count);

    scan_word(scanner);
    element->name = arena_printf(ply->arena, "%.*s", scanner->length, scanner->word);
    scan_word(scanner);
    return (scanned_number(scanner, &element->count) && element->count >= 0 &&
            element->count < INT32_MAX) ||
           scan_no_number(scanner);
}

static bool read_header(Ply *ply)
{
    for (Scanner *scanner = &ply->scanner; *scanner->at; scan_line(scanner)) {
        scan_word(scanner);
        if (scanned_is(scanner, "end_header"))
            return true;

        if (scanned_is(scanner, "format") && scan_word(scanner))
            ply->big_endian = scanned_is(scanner, "binary_big_endian");
        else if ((scanned_is(scanner, "element") && !read_element(ply)) ||
                 (scanned_is(scanner, "property") && ply->element_count > 0 && !read_property(ply)))
            return false;
    }
    return scan_problem(&ply->scanner,
                        "there is no end_header, so it is no PLY file or is cut short");
}

/* Scanners write NaN for a normal that they do not know. */
static bool read_value(Ply *ply, NumberType type, double *value)
{
    Scanner *scanner = &ply->scanner;

    if (ply->binary.data ? ply->binary.size < type.size_bytes : !scan_word(scanner))
        return scan_problem(scanner, "%.40s %d of %.0f lacks values; the file may be cut short",
                            ply->element->name, ply->instance + 1, ply->element->count);

    if (ply->binary.data) {
        *value = binary_number(ply->binary.data, type, ply->big_endian);
        ply->binary =
            (Bytes){ply->binary.data + type.size_bytes, ply->binary.size - type.size_bytes};
        return true;
    }

    const char *word = scanner->word + (*scanner->word == '-');
    *value = NAN;
    return strncasecmp(word, "nan", 3) == 0 || strncasecmp(word, "inf", 3) == 0 ||
           scanned_number(scanner, value) || scan_no_number(scanner);
}

static double *next_of(Arena *arena, Values *values)
{
    if (values->count == values->room)
        *ARENA_PUSH(arena, values->items, values->room) = 0;
    return &values->items[values->count++];
}

static bool read_instance(Ply *ply)
{
    Scanner *scanner = &ply->scanner;

    if (!ply->binary.data) {
        scan_line(scanner);
        for (Scanner ahead = *scanner; *scanner->at && !scan_word(&ahead); ahead = *scanner)
            scan_line(scanner);
    }

    FOR_EACH (Values, values, ply->values, COUNT_OF(ply->values))
        values->count = 0;
    FOR_EACH (const Property, property, ply->element->properties, ply->element->property_count) {
        double length = 1;

        if (property->length.size_bytes > 0 && !read_value(ply, property->length, &length))
            return false;
        for (int i = 0; i < length; i++) {
            if (!read_value(ply, property->value,
                            next_of(ply->arena, &ply->values[property->role])))
                return false;
        }
    }
    return true;
}

static double value_of(const Ply *ply, int role)
{
    return ply->values[role].count > 0 ? ply->values[role].items[0] : NAN;
}

static void add_vertex(Ply *ply)
{
    Corner *corner = ARENA_PUSH(ply->arena, ply->vertices, ply->vertex_count);

    for (int axis = 0; axis < 3; axis++) {
        corner->position[axis] = value_of(ply, ROLE_X + axis);
        corner->normal[axis] = (float)value_of(ply, ROLE_NORMAL_X + axis);
    }
    for (int axis = 0; axis < 2; axis++)
        corner->uv[axis] = (float)value_of(ply, ROLE_U + axis);
}

/* `uvs` has two for each corner, or is NULL. */
static bool add_primitive(Ply *ply, const double *indices, int count, const double *uvs)
{
    if (count > MESH_MAX_POLYGON)
        return scan_problem(&ply->scanner, "a face has more corners than the limit of %d",
                            MESH_MAX_POLYGON);

    for (int i = 0; i < count; i++) {
        if (!(indices[i] >= 0 && indices[i] < ply->vertex_count))
            return scan_problem(
                &ply->scanner, "%.40s %d names the vertex %g, and %d come before it",
                ply->element->name, ply->instance + 1, indices[i], ply->vertex_count);
        ply->corners[i] = ply->vertices[(int)indices[i]];
        for (int axis = 0; uvs && axis < 2; axis++)
            ply->corners[i].uv[axis] = (float)uvs[2 * i + axis];
    }
    builder_add(ply->scanner.file->builder, ply->corners, count);
    return true;
}

/* A -1 begins the next strip. */
static bool add_strips(Ply *ply, const Values *indices)
{
    for (int i = 0, length = 0; i < indices->count; i++) {
        const double *last = indices->items + i;

        length = *last < 0 ? 0 : length + 1;
        if (length >= 3 &&
            !add_primitive(
                ply, (double[]){last[length % 2 ? -2 : -1], last[length % 2 ? -1 : -2], *last}, 3,
                NULL))
            return false;
    }
    return true;
}

static bool add_instance(Ply *ply)
{
    const char *name = ply->element->name;
    const Values *indices = &ply->values[ROLE_INDICES];
    const Values *uvs = &ply->values[ROLE_CORNER_UVS];

    if (text_equal(name, "vertex"))
        add_vertex(ply);
    if (text_equal(name, "face"))
        return add_primitive(ply, indices->items, indices->count,
                             uvs->count == 2 * indices->count ? uvs->items : NULL);
    if (text_equal(name, "edge") && ply->values[ROLE_FIRST_END].count > 0)
        return add_primitive(
            ply, (double[]){value_of(ply, ROLE_FIRST_END), value_of(ply, ROLE_FIRST_END + 1)}, 2,
            NULL);
    return !text_equal(name, "tristrips") || add_strips(ply, indices);
}

/* 0 unless it is a binary file. */
static size_t binary_header_bytes(Bytes file)
{
    static const char last[] = "end_header";
    static const char format[] = "_endian";
    const char *end = memmem(file.data, file.size, last, strlen(last));

    if (!end || !memmem(file.data, end - file.data, format, strlen(format)) ||
        memmem(file.data, end - file.data, "format ascii", strlen("format ascii")))
        return 0;

    end += strlen(last);
    end += strspn(end, " \t");
    end += text_starts_with(end, "\r\n") ? 2 : *end != '\0';
    return (size_t)(end - file.data);
}

bool ply_read(const MeshFile *file)
{
    const size_t header_bytes = binary_header_bytes(file->bytes);
    Ply ply = {.scanner = scanner_create(file, header_bytes ? header_bytes : file->bytes.size),
               .arena = file->builder->arena,
               .corners = arena_alloc(file->builder->arena, MESH_MAX_POLYGON, sizeof(Corner))};

    if (!ply.scanner.at || !read_header(&ply))
        return false;
    if (header_bytes > 0) {
        ply.binary = (Bytes){file->bytes.data + header_bytes, file->bytes.size - header_bytes};
        ply.scanner.line = 0;
    }

    FOR_EACH (const Element, element, ply.elements, ply.element_count) {
        ply.element = element;
        for (ply.instance = 0; ply.instance < element->count && element->property_count > 0;
             ply.instance++) {
            if (!read_instance(&ply) || !add_instance(&ply))
                return false;
        }
    }

    /* In a scan that has a point for each pixel, NaN marks those that saw nothing. */
    for (int i = 0; file->builder->corners_each <= 1 && i < ply.vertex_count; i++) {
        if (!isnan(ply.vertices[i].position[0]))
            builder_add(file->builder, &ply.vertices[i], 1);
    }
    return true;
}
