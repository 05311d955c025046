#include "bench/extrusion/relief.h"

#include "bench/check/expect.h"
#include "bench/scene/lighting.h"

#include <string.h>

enum {
    STUDS_AROUND = 16,
    STUD_ROW_PAIRS = 4,
    LEAST_ROWS = 8,
    CACHED_COLUMNS = 12 /* two rows of a band this wide fit a small post-transform cache */
};

static const float turn = 2 * GLM_PIf;
static const float ring_radius = 0.66f;
static const float tube_radius = 0.25f;

/* 1 wraps to exactly 0, so that seams close exactly. */
static float fraction_of(float value)
{
    return value - floorf(value);
}

/* v starts on top, so that each half of the triangles has a good part of the picture. */
static Vertex torus_vertex(vec2s uv)
{
    const float around = turn * fraction_of(uv.x);
    const float across = turn * fraction_of(uv.y);
    const vec3s outward = v3(sinf(around), 0, cosf(around));
    const vec3s normal = vec3_along(v3(0, cosf(across), 0), outward, -sinf(across));

    return (Vertex){vec3_along(glms_vec3_scale(outward, ring_radius), normal, tube_radius), normal,
                    uv};
}

/* Three waves that cross make a honeycomb of crests. */
static float stud_height(vec2s uv)
{
    const float around = turn * STUDS_AROUND * uv.x;
    const float across = turn * STUD_ROW_PAIRS * uv.y;
    const float waves = cosf(around + across) + cosf(around - across) + cosf(2 * across);

    return 0.04f + 0.92f * glm_smoothstep(-1.3f, 3.2f, waves);
}

int relief_rows(int triangles)
{
    const int quads = triangles / 2;

    if (triangles % 2 != 0)
        return 0;
    for (int rows = (int)sqrt(quads / 1.5); rows >= LEAST_ROWS && quads <= 4 * rows * rows;
         rows--) {
        if (quads % rows == 0)
            return rows;
    }
    return 0;
}

/* Two triangles a cell, on (columns + 1) * (rows + 1) vertices that the caller fills in. The
 * cells run row by row within bands of columns. */
static Mesh grid_mesh(Arena *arena, int columns, int rows, int band_columns)
{
    const Mesh mesh = mesh_create(arena, (columns + 1) * (rows + 1), 2 * columns * rows);
    uint32_t *index = mesh.indices;

    for (int left = 0; left < columns; left += band_columns) {
        const int width = columns - left < band_columns ? columns - left : band_columns;

        for (int cell = 0; cell < width * rows; cell++) {
            const uint32_t here = cell / width * (columns + 1) + left + cell % width;
            const uint32_t above = here + columns + 1;
            const uint32_t quad[] = {here, here + 1, above, above, here + 1, above + 1};

            memcpy(index, quad, sizeof quad);
            index += COUNT_OF(quad);
        }
    }
    return mesh;
}

static void build_base(Arena *arena, Relief *relief)
{
    const int columns = relief->columns;
    const int rows = relief->rows;

    relief->base = grid_mesh(arena, columns, rows, columns);
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++)
            relief->base.vertices[row * (columns + 1) + column] =
                torus_vertex(v2((float)column / (float)columns, (float)row / (float)rows));
    }

    /* Sorts each cell's second triangle; the first is in order. Both copies of an edge on a seam
     * run from the lower index to the higher in the same direction, so seams agree too. */
    for (int cell = 0; cell < columns * rows; cell++) {
        uint32_t *corners = relief->base.indices + 6 * (size_t)cell + 3;
        const uint32_t first = corners[0];

        corners[0] = corners[1];
        corners[1] = first;
    }
}

static vec2s texel_center(const Image *map, int x, int y)
{
    return v2(((float)x + 0.5f) / (float)map->width, ((float)y + 0.5f) / (float)map->height);
}

static int texel_index(const Image *map, int x, int y)
{
    return (y + map->height) % map->height * map->width + (x + map->width) % map->width;
}

/* `points` are the texels on the smooth torus, so the shading does not depend on the base mesh. */
static void paint_texel(const Relief *relief, const vec3s *points, int x, int y)
{
    const Image *map = &relief->colors;
    const vec3s along_u =
        glms_vec3_sub(points[texel_index(map, x + 1, y)], points[texel_index(map, x - 1, y)]);
    const vec3s along_v =
        glms_vec3_sub(points[texel_index(map, x, y + 1)], points[texel_index(map, x, y - 1)]);
    const vec3s albedo = glms_vec3_lerp(v3(0.20f, 0.50f, 0.62f), v3(0.92f, 0.72f, 0.34f),
                                        relief->heights[texel_index(map, x, y)]);

    pixel_paint(map, x, y, sunlit(albedo, glms_vec3_normalize(glms_vec3_cross(along_u, along_v))));
}

static void build_maps(Arena *arena, Relief *relief, int width)
{
    const int count = width * (width / 2);
    Arena scratch = {0};
    vec3s *points = arena_alloc(&scratch, count, sizeof *points);

    relief->colors = image_create(arena, width, width / 2);
    relief->heights = arena_alloc(arena, count, sizeof *relief->heights);
    for (int i = 0; i < count; i++) {
        const Vertex below = torus_vertex(texel_center(&relief->colors, i % width, i / width));

        relief->heights[i] = stud_height(below.uv);
        points[i] = vec3_along(below.position, below.normal, RELIEF_THICKNESS * relief->heights[i]);
    }

    for (int i = 0; i < count; i++)
        paint_texel(relief, points, i % width, i / width);
    arena_free(&scratch);
}

Relief relief_create(Arena *arena, int columns, int rows, int map_width)
{
    Relief relief = {.columns = columns, .rows = rows};

    build_base(arena, &relief);
    build_maps(arena, &relief, map_width);
    return relief;
}

/* Where the tetrahedra of displacement_prism.geom put a point of the height field. Going up
 * through them lifts the last corner's weight first, and the first corner's last. */
static vec3s point_in_prism(const Relief *relief, vec2s uv, float height)
{
    const float x = uv.x * (float)relief->columns;
    const float y = uv.y * (float)relief->rows;
    const float right = fraction_of(x);
    const float up = fraction_of(y);
    const bool second = right + up > 1;
    const int triangle = 2 * ((int)y * relief->columns + (int)x) + second;
    const vec3s weights =
        second ? v3(1 - up, 1 - right, right + up - 1) : v3(1 - right - up, right, up);
    vec3s point = v3(0, 0, 0);

    for (int i = 2; i >= 0; i--) {
        const Vertex *corner = &relief->base.vertices[relief->base.indices[3 * triangle + i]];
        const float lifted = glm_min(height, weights.raw[i]);

        point = vec3_along(point, corner->position, weights.raw[i]);
        point = vec3_along(point, corner->normal, RELIEF_THICKNESS * lifted);
        height -= lifted;
    }
    return point;
}

Mesh relief_displaced_mesh(Arena *arena, const Relief *relief)
{
    const Image *map = &relief->colors;
    const Mesh mesh = grid_mesh(arena, map->width, map->height, CACHED_COLUMNS);
    Vertex *vertex = mesh.vertices;

    for (int y = 0; y <= map->height; y++) {
        for (int x = 0; x <= map->width; x++, vertex++) {
            const int column = x < map->width ? x : 0;
            const int row = y < map->height ? y : 0;
            const float height = relief->heights[row * map->width + column];

            vertex->position = point_in_prism(relief, texel_center(map, column, row), height);
            vertex->uv = texel_center(map, x, y);
        }
    }
    return mesh;
}

static vec3s texel_color(const Image *map, int x, int y)
{
    return pixel_color(map, x % map->width, y % map->height);
}

vec3s relief_color(const Relief *relief, vec2s uv)
{
    const Image *map = &relief->colors;
    const float x = (uv.x + 1) * (float)map->width - 0.5f;
    const float y = (uv.y + 1) * (float)map->height - 0.5f;
    vec3s rows[2];

    for (int i = 0; i < 2; i++)
        rows[i] = glms_vec3_lerp(texel_color(map, (int)x, (int)y + i),
                                 texel_color(map, (int)x + 1, (int)y + i), fraction_of(x));
    return glms_vec3_lerp(rows[0], rows[1], fraction_of(y));
}
