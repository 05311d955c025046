#include "harness/input/meshes/builder.h"

#include "base/text.h"

#include <string.h>

Corner corner_at(const double position[3])
{
    return (Corner){.position = {position[0], position[1], position[2]}, .uv = {NAN, NAN}};
}

static bool same_bytes(const void *one, const void *other)
{
    return memcmp(one, other, sizeof(Corner)) == 0;
}

static int *slot_of(const MeshBuilder *builder, const Corner *corner)
{
    size_t slot = hash_bytes(HASH_START, corner, sizeof *corner) % builder->slot_count;

    while (builder->slots[slot] &&
           !same_bytes(&builder->vertices[builder->slots[slot] - 1], corner))
        slot = (slot + 1) % builder->slot_count;
    return &builder->slots[slot];
}

static int push_vertex(MeshBuilder *builder, const Corner *corner)
{
    *ARENA_PUSH(builder->arena, builder->vertices, builder->vertex_count) = *corner;
    return builder->vertex_count;
}

/* Points are drawn without indices, so two at one place stay two. */
static void add_corner(MeshBuilder *builder, const Corner *corner)
{
    if (builder->corners_each == 1) {
        push_vertex(builder, corner);
        return;
    }

    if (2 * (size_t)builder->vertex_count >= builder->slot_count) {
        builder->slot_count = 4 * (size_t)builder->vertex_count + 1021;
        builder->slots = arena_alloc(builder->arena, builder->slot_count, sizeof *builder->slots);
        for (int i = 0; i < builder->vertex_count; i++)
            *slot_of(builder, &builder->vertices[i]) = i + 1;
    }

    int *slot = slot_of(builder, corner);
    if (!*slot)
        *slot = push_vertex(builder, corner);
    *ARENA_PUSH(builder->arena, builder->indices, builder->index_count) = (uint32_t)*slot - 1;
}

typedef struct Flat {
    double x;
    double y;
    int next;
} Flat;

/* Seen along the largest component of its normal, so that it runs counter-clockwise. */
static Flat *flatten(Arena *arena, const Corner *corners, int count)
{
    const double *origin = corners->position;
    Flat *flat = arena_alloc(arena, count, sizeof *flat);
    double areas[3] = {0};
    int axis = 0;

    for (int i = 1; i + 1 < count; i++) {
        const double *one = corners[i].position;
        const double *other = corners[i + 1].position;

        for (int k = 0, x = 1, y = 2; k < 3; k++, x = y, y = k - 1)
            areas[k] += (one[x] - origin[x]) * (other[y] - origin[y]) -
                        (one[y] - origin[y]) * (other[x] - origin[x]);
    }
    for (int k = 1; k < 3; k++)
        axis = fabs(areas[k]) > fabs(areas[axis]) ? k : axis;

    const int x = (axis + (areas[axis] < 0 ? 2 : 1)) % 3;
    const int y = 3 - axis - x;
    for (int i = 0; i < count; i++)
        flat[i] = (Flat){corners[i].position[x] - origin[x], corners[i].position[y] - origin[y],
                         (i + 1) % count};
    return flat;
}

static double turn(const Flat *a, const Flat *b, const Flat *c)
{
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static bool coincide(const Flat *a, const Flat *b)
{
    return a->x == b->x && a->y == b->y;
}

/* Whether the triangle of a corner and the next two lies inside the polygon. */
static bool is_ear(const Flat *flat, int first)
{
    const Flat *a = &flat[first];
    const Flat *b = &flat[a->next];
    const Flat *c = &flat[b->next];

    if (!(turn(a, b, c) > 0))
        return false;
    for (const Flat *other = &flat[c->next]; other != a; other = &flat[other->next]) {
        if (!coincide(other, a) && !coincide(other, b) && !coincide(other, c) &&
            turn(a, b, other) >= 0 && turn(b, c, other) >= 0 && turn(c, a, other) >= 0)
            return false;
    }
    return true;
}

/* A convex one becomes a fan, and so does what is left of one that crosses itself. */
static void add_polygon(MeshBuilder *builder, const Corner *corners, int count)
{
    Arena scratch = {0};
    Flat *flat = flatten(&scratch, corners, count);
    bool has_ears = true;

    for (int left = count, at = 0; left >= 3; left--) {
        for (int tries = 0; has_ears && left > 3 && !is_ear(flat, at); tries++) {
            has_ears = tries < left;
            at = flat[at].next;
        }

        const int tip = flat[at].next;
        add_corner(builder, &corners[at]);
        add_corner(builder, &corners[tip]);
        add_corner(builder, &corners[flat[tip].next]);
        flat[at].next = flat[tip].next;
    }
    arena_free(&scratch);
}

static int count_primitives(const MeshBuilder *builder)
{
    return builder->corners_each > 1 ? builder->index_count / builder->corners_each
                                     : builder->vertex_count;
}

void builder_add(MeshBuilder *builder, const Corner *corners, int count)
{
    const int corners_each = count < 3 ? count : 3;

    if (corners_each > builder->corners_each)
        *builder = (MeshBuilder){.arena = builder->arena,
                                 .corners_each = corners_each,
                                 .left_out = builder->left_out + count_primitives(builder)};
    builder->left_out += corners_each < builder->corners_each;
    if (corners_each < builder->corners_each || builder->is_full)
        return;

    if (count > 3)
        add_polygon(builder, corners, count);
    for (int i = 0; count <= 3 && i < count; i++)
        add_corner(builder, &corners[i]);
    builder->is_full = count_primitives(builder) > MESH_MAX_PRIMITIVES;
}

/* Returns the radius, which is NaN if a position is not finite. */
static double find_bounds(const MeshBuilder *builder, double center[3])
{
    double radius = 0;

    for (int axis = 0; axis < 3; axis++) {
        double least = INFINITY;
        double most = -INFINITY;

        FOR_EACH (const Corner, corner, builder->vertices, builder->vertex_count) {
            if (!isfinite(corner->position[axis]))
                return NAN;
            least = fmin(least, corner->position[axis]);
            most = fmax(most, corner->position[axis]);
        }
        center[axis] = least / 2 + most / 2;
    }

    FOR_EACH (const Corner, corner, builder->vertices, builder->vertex_count) {
        const double *at = corner->position;
        radius =
            fmax(radius, hypot(hypot(at[0] - center[0], at[1] - center[1]), at[2] - center[2]));
    }
    return radius;
}

const char *builder_finish(const MeshBuilder *builder, Arena *arena, Mesh *mesh)
{
    double center[3] = {0};
    const double radius = find_bounds(builder, center);
    const int count = count_primitives(builder);

    if (count == 0)
        return "the file holds no triangles, lines or points";
    if (builder->is_full)
        return arena_printf(arena, "the mesh has more primitives than the limit of %d",
                            MESH_MAX_PRIMITIVES);
    if (!(radius > 0) || isinf(radius))
        return "the mesh has no extent, or a position that is not a finite number";

    *mesh = (Mesh){.vertices = arena_alloc(arena, builder->vertex_count, sizeof(Vertex)),
                   .indices = arena_alloc(arena, builder->index_count + 1, sizeof(uint32_t)),
                   .vertex_count = builder->vertex_count,
                   .triangle_count = builder->corners_each == 3 ? count : 0,
                   .line_count = builder->corners_each == 2 ? count : 0,
                   .left_out = builder->left_out};
    for (int i = 0; i < builder->index_count; i++)
        mesh->indices[i] = builder->indices[i];

    for (int i = 0; i < mesh->vertex_count; i++) {
        const Corner *corner = &builder->vertices[i];
        Vertex *vertex = &mesh->vertices[i];

        for (int axis = 0; axis < 3; axis++)
            vertex->position.raw[axis] = (float)((corner->position[axis] - center[axis]) / radius);
        vertex->normal = v3(corner->normal[0], corner->normal[1], corner->normal[2]);
        vertex->uv = v2(corner->uv[0], corner->uv[1]);
    }
    mesh_complete(builder->arena, mesh);
    return NULL;
}
