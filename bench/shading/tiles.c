#include "bench/shading/tiles.h"

#include "bench/scene/noise.h"

enum {
    MAP_SIZE = 1 << (TILES_LEVELS - 1),
    TILE_SIZE = MAP_SIZE / 2,
    BEVEL_TEXELS = 5,
    BUMP_TEXELS = 5,
    BUMP_SEED = 7
};

static vec4s rounded_to_half(vec4s value)
{
    for (int i = 0; i < 4; i++) {
        int exponent = 0;
        const float mantissa = frexpf(value.raw[i], &exponent);
        value.raw[i] = ldexpf(roundf(mantissa * 2048) / 2048, exponent);
    }
    return value;
}

static bool is_hammered(int column, int row)
{
    return (column < TILE_SIZE) == (row < TILE_SIZE);
}

/* In texels. It is 0 in the joints, so the map repeats without a seam. */
static float relief(int column, int row)
{
    const float middle = (TILE_SIZE - 1) / 2.0f;
    const float from_middle = fmaxf(fabsf((float)(column % TILE_SIZE) - middle),
                                    fabsf((float)(row % TILE_SIZE) - middle));
    const float bevel = glm_smoothstep(0, BEVEL_TEXELS, middle - from_middle);
    const float bump =
        noise_smooth((float)column / BUMP_TEXELS, (float)row / BUMP_TEXELS, BUMP_SEED);

    return bevel * (2.5f + bump * (is_hammered(column, row) ? 1.6f : 0.5f));
}

static Texels finest_level(Arena *arena)
{
    const Texels level = texels_create(arena, MAP_SIZE, GL_REPEAT);
    float *heights = arena_alloc(arena, (size_t)MAP_SIZE * MAP_SIZE, sizeof *heights);

    for (int i = 0; i < MAP_SIZE * MAP_SIZE; i++)
        heights[i] = relief(i % MAP_SIZE, i / MAP_SIZE);

    for (int i = 0; i < MAP_SIZE * MAP_SIZE; i++) {
        const int column = i % MAP_SIZE;
        const int row = i / MAP_SIZE;
        const float right = heights[row * MAP_SIZE + (column + 1) % MAP_SIZE];
        const float beyond = heights[(row + 1) % MAP_SIZE * MAP_SIZE + column];
        const vec3s normal = glms_vec3_normalize(v3(heights[i] - right, 1, heights[i] - beyond));

        level.values[i] = rounded_to_half(glms_vec4(normal, is_hammered(column, row)));
    }
    return level;
}

static Texels next_level(Arena *arena, const Texels *finer)
{
    const Texels level = texels_create(arena, finer->size / 2, GL_REPEAT);

    /* A texel's centre is where four finer ones meet. */
    for (int row = 0; row < level.size; row++) {
        for (int column = 0; column < level.size; column++) {
            const vec2s center = v2((float)column + 0.5f, (float)row + 0.5f);
            level.values[row * level.size + column] =
                rounded_to_half(texels_sample(finer, glms_vec2_divs(center, (float)level.size)));
        }
    }
    return level;
}

Tiles tiles_create(Stage *stage, float maps_per_unit)
{
    /* The vertical angle is the same for any shape of frame, which keeps the horizon out of it. */
    const float aspect = (float)stage->width / (float)stage->height;
    const mat4s projection = glms_perspective(glm_rad(40), aspect, 0.5f, 20);
    Tiles tiles = {.width = stage->width,
                   .height = stage->height,
                   .maps_per_unit = maps_per_unit,
                   .eye = v3(0, 1, 0)};

    tiles.view_projection =
        glms_mat4_mul(projection, glms_lookat(tiles.eye, v3(0.9f, 0, -1.7f), v3(0, 1, 0)));
    tiles.unprojection = glms_mat4_inv(tiles.view_projection);

    tiles.levels[0] = finest_level(stage->arena);
    for (int level = 1; level < TILES_LEVELS; level++)
        tiles.levels[level] = next_level(stage->arena, &tiles.levels[level - 1]);
    return tiles;
}

Vertex tiles_at(const Tiles *tiles, float x, float y)
{
    const vec4s clip = v4(2 * x / (float)tiles->width - 1, 2 * y / (float)tiles->height - 1, 0, 1);
    const vec4s point = glms_mat4_mulv(tiles->unprojection, clip);
    const vec3s ray = vec3_along(glms_vec3(point), tiles->eye, -point.w);
    const vec3s position = vec3_along(tiles->eye, ray, -tiles->eye.y / ray.y);

    return (Vertex){position, v3(0, 1, 0),
                    glms_vec2_scale(v2(position.x, position.z), tiles->maps_per_unit)};
}

static vec3s floor_point(float u, float v, const void *context)
{
    const Tiles *tiles = context;
    return tiles_at(tiles, u * (float)tiles->width, v * (float)tiles->height).position;
}

Mesh tiles_mesh(Arena *arena, const Tiles *tiles)
{
    const Mesh mesh = mesh_from_surface(arena, 1, 1, floor_point, tiles);

    FOR_EACH (Vertex, corner, mesh.vertices, mesh.vertex_count)
        corner->uv =
            glms_vec2_scale(v2(corner->position.x, corner->position.z), tiles->maps_per_unit);
    return mesh;
}

float tiles_level(const Tiles *tiles, float x, float y)
{
    const float across =
        glms_vec2_distance(tiles_at(tiles, x - 0.5f, y).uv, tiles_at(tiles, x + 0.5f, y).uv);
    const float up =
        glms_vec2_distance(tiles_at(tiles, x, y - 0.5f).uv, tiles_at(tiles, x, y + 0.5f).uv);

    return log2f(fmaxf(across, up) * MAP_SIZE);
}

vec4s tiles_sample(const Tiles *tiles, vec2s uv, float level)
{
    const float clamped = glm_clamp(level, 0, TILES_LEVELS - 1);
    const int finer = (int)fminf(clamped, TILES_LEVELS - 2);

    return glms_vec4_lerp(texels_sample(&tiles->levels[finer], uv),
                          texels_sample(&tiles->levels[finer + 1], uv), clamped - (float)finer);
}
