#include "bench/layered/tinted.h"

#include "bench/gl/program.h"
#include "bench/scene/lighting.h"
#include "bench/scene/teapot.h"

/* The first seven are those of palette_color. */
typedef enum Tint {
    ORANGE,
    BLUE,
    GREEN,
    RED,
    YELLOW,
    VIOLET,
    CHALK,
    SLATE,
    SAND,
    SKY,
    TINT_COUNT, /* the length of the array in tinted.glsl */
} Tint;

enum {
    ORNAMENTS = 6,
    TABLE_SIDES = 64,
    KNOTS = 8,
    ROOM_SIDES = 6,
    TILES_ALONG = 6,
    TILES = ROOM_SIDES * TILES_ALONG * TILES_ALONG
};

static const vec3s up = {{0, 1, 0}};

static vec3s tint_color(int tint)
{
    switch (tint) {
    case SLATE:
        return v3(0.30f, 0.35f, 0.44f);
    case SAND:
        return v3(0.60f, 0.46f, 0.36f);
    case SKY:
        return v3(0.40f, 0.49f, 0.62f);
    default:
        return palette_color(tint);
    }
}

void tinted_load_colors(GLuint program)
{
    vec4s tints[TINT_COUNT];

    for (int tint = 0; tint < TINT_COUNT; tint++)
        tints[tint] = glms_vec4(tint_color(tint), 1);
    uniform_vec4s(program, "tints", tints, TINT_COUNT);
}

vec3s tinted_albedo(const Probe *probe)
{
    return tint_color((int)lroundf(probe->surface.uv.x));
}

vec3s tinted_sunlit(const Probe *probe)
{
    return sunlit(tinted_albedo(probe), probe->surface.normal);
}

static Mesh placed(Mesh mesh, Tint tint, mat4s transform)
{
    mesh_transform(&mesh, transform);
    for (int i = 0; i < mesh.vertex_count; i++)
        mesh.vertices[i].uv = v2((float)tint, 0);
    return mesh;
}

Mesh tinted_plain(Mesh mesh)
{
    return placed(mesh, ORANGE, glms_mat4_identity());
}

static vec3s on_circle(float turns, float radius, float height)
{
    return v3(radius * sinf(2 * GLM_PIf * turns), height, radius * cosf(2 * GLM_PIf * turns));
}

/* Mesa's softpipe sends colour to layer 0 when it lies next to fragments that fail the depth test.
 * Few do if the spout and the handle come before the body that their ends are sunk in. */
static void draw_limbs_first(const Mesh *teapot)
{
    const int count = 3 * teapot->triangle_count;
    const int first_limb = count / TEAPOT_PATCHES * (TEAPOT_PATCHES - TEAPOT_LIMB_PATCHES);
    Arena scratch = {0};
    const Mesh original = mesh_join(&scratch, teapot, 1);

    for (int i = 0; i < count; i++)
        teapot->indices[i] = original.indices[(first_limb + i) % count];
    arena_free(&scratch);
}

/* A round body of one colour would look the same however it turned, so it gets a check pattern. */
Mesh tinted_teapot(Arena *arena, int triangles)
{
    const Mesh teapot = placed(mesh_teapot(arena, triangles), YELLOW, glms_mat4_identity());
    const int patch_vertices = teapot.vertex_count / TEAPOT_PATCHES;

    for (int i = 0; i < TEAPOT_BODY_PATCHES * patch_vertices; i++) {
        const int patch = i / patch_vertices;
        teapot.vertices[i].uv.x = (patch + patch / 4) % 2 ? RED : CHALK;
    }
    draw_limbs_first(&teapot);
    return teapot;
}

/* From the rim to the centre. */
static vec3s table_point(float u, float v, const void *context)
{
    (void)context;
    return on_circle(u < 1 ? u : 0, STILL_LIFE_RADIUS * (1 - v), 0);
}

Mesh tinted_still_life(Arena *arena, int triangles)
{
    static const Tint tints[ORNAMENTS] = {BLUE, GREEN, RED, YELLOW, VIOLET, RED};
    const int ornament_triangles = triangles / (2 * ORNAMENTS);
    Arena scratch = {0};
    Mesh parts[ORNAMENTS + 2];

    for (int i = 0; i < ORNAMENTS; i++) {
        const bool knot = i % 2;
        const float size = knot ? 0.4f : 0.22f;
        const vec3s position = on_circle(((float)i + 0.3f) / ORNAMENTS, 1.65f, 0.95f * size);
        const Mesh shape = knot ? mesh_knot(&scratch, ornament_triangles)
                                : mesh_sphere(&scratch, ornament_triangles);

        parts[i] = placed(shape, tints[i], mat4_place(position, up, 0.2f * (float)i, size));
    }

    parts[ORNAMENTS] = placed(mesh_teapot(&scratch, triangles / 2), ORANGE,
                              mat4_place(v3(0, 0.48f, 0), up, 0, 1.1f));
    parts[ORNAMENTS + 1] = placed(mesh_from_surface(&scratch, TABLE_SIDES, 1, table_point, NULL),
                                  CHALK, glms_mat4_identity());

    const Mesh whole = mesh_join(arena, parts, COUNT_OF(parts));
    arena_free(&scratch);
    return whole;
}

/* A tile of the floor, turned onto one of the room's sides. */
static Mesh room_tile(Arena *arena, int number)
{
    static const struct {
        vec3s axis;
        float degrees;
        Tint tints[2];
    } sides[ROOM_SIDES] = {
        {{{1, 0, 0}}, 0, {CHALK, SLATE}}, {{{1, 0, 0}}, 180, {CHALK, BLUE}},
        {{{1, 0, 0}}, 90, {SKY, SLATE}},  {{{1, 0, 0}}, -90, {SAND, SLATE}},
        {{{0, 0, 1}}, 90, {SKY, SLATE}},  {{{0, 0, 1}}, -90, {SAND, SLATE}},
    };
    const float height_share = 0.4f;
    const float size = ROOM_REACH / TILES_ALONG;
    const int column = number % TILES_ALONG;
    const int row = number / TILES_ALONG % TILES_ALONG;
    const int side = number / (TILES_ALONG * TILES_ALONG);
    const vec3s center = v3((float)(2 * column + 1) * size - ROOM_REACH, -ROOM_REACH,
                            (float)(2 * row + 1) * size - ROOM_REACH);
    const mat4s turn = glms_rotate_make(glm_rad(sides[side].degrees), sides[side].axis);
    const Mesh tile = placed(mesh_plane(arena, 1), sides[side].tints[(column + row) % 2],
                             glms_mat4_mul(turn, mat4_place(center, up, 0, size)));

    /* Rounding undoes the error of the turn, so that the sides meet exactly. Normals lean towards
     * the sun, or the ceiling and two walls would be dark. */
    for (int i = 0; i < tile.vertex_count; i++) {
        const vec3s corner = tile.vertices[i].position;
        tile.vertices[i].position =
            v3(roundf(corner.x), height_share * roundf(corner.y), roundf(corner.z));
        tile.vertices[i].normal =
            glms_vec3_normalize(vec3_along(tile.vertices[i].normal, sun_direction, 1.8f));
    }
    return tile;
}

Mesh tinted_room(Arena *arena, int triangles)
{
    const int knot_triangles = (triangles - 2 * TILES) / KNOTS;
    Arena scratch = {0};
    Mesh parts[KNOTS + TILES];

    for (int i = 0; i < KNOTS; i++) {
        const float turns = ((float)i + 0.5f) / KNOTS;
        const vec3s position = on_circle(turns, 2.6f, i % 2 ? -0.9f : -0.2f);

        parts[TILES + i] = placed(mesh_knot(&scratch, knot_triangles), i % CHALK,
                                  mat4_place(position, up, 2 * GLM_PIf * turns, 0.75f));
    }
    for (int i = 0; i < TILES; i++)
        parts[i] = room_tile(&scratch, i);

    const Mesh whole = mesh_join(arena, parts, COUNT_OF(parts));
    arena_free(&scratch);
    return whole;
}

MeshParts tinted_room_parts(Arena *arena, const Mesh *room)
{
    const int side_triangles = 2 * TILES / ROOM_SIDES;
    const int knot_triangles = (room->triangle_count - 2 * TILES) / KNOTS;
    MeshPart *parts = arena_alloc(arena, ROOM_SIDES + KNOTS, sizeof *parts);

    for (int i = 0; i < ROOM_SIDES; i++)
        parts[i] = mesh_part(room, i * side_triangles, side_triangles);
    for (int i = 0; i < KNOTS; i++)
        parts[ROOM_SIDES + i] = mesh_part(room, 2 * TILES + i * knot_triangles, knot_triangles);
    return (MeshParts){parts, ROOM_SIDES + KNOTS};
}
