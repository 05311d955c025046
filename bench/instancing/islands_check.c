#include "bench/instancing/islands_check.h"

#include "bench/instancing/parts.h"
#include "bench/scene/lighting.h"

/* All leaves of a tree, as islands.vert places and shades them. */
static Mesh crown_mesh(Arena *arena, const Archipelago *scene)
{
    Mesh *leaves = arena_alloc(arena, scene->leaf_count, sizeof *leaves);

    for (int i = 0; i < scene->leaf_count; i++) {
        leaves[i] = mesh_join(arena, &scene->meshes[PART_LEAF], 1);
        mesh_transform(&leaves[i], placement_matrix(&scene->leaves[i]));
        for (int corner = 0; corner < leaves[i].vertex_count; corner++)
            leaves[i].vertices[corner].uv.x = (float)(i % 11) / 10;
    }
    return mesh_join(arena, leaves, scene->leaf_count);
}

/* The generator of islands_grass.geom. */
static vec4s next_random(uint32_t *state)
{
    *state = (*state ^ *state >> 15) * 0x2c1b3c6dU + 0x297a2d39U;

    const uint32_t bits = *state ^ *state >> 16;
    return glms_vec4_divs(v4((float)(bits & 255), (float)(bits >> 8 & 255),
                             (float)(bits >> 16 & 255), (float)(bits >> 24)),
                          255);
}

static void grow_blade(Vertex *blade, const Vertex *seed, uint32_t *state)
{
    const vec4s where = next_random(state);
    const vec4s shape = next_random(state);
    const vec3s edge = glms_vec3_lerp(seed[1].position, seed[2].position, where.x);
    const vec3s root = glms_vec3_lerp(seed[0].position, edge, sqrtf(where.y));
    const vec3s side = glms_vec3_scale_as(v3(shape.x - 0.5f, 0, shape.y - 0.5f), 0.009f);
    const vec3s rise =
        v3(0.08f * (shape.z - 0.5f), 0.05f + 0.06f * where.z, 0.08f * (shape.w - 0.5f));

    blade[0] = (Vertex){glms_vec3_sub(root, side), seed[0].normal, v2(where.w, 0)};
    blade[1] = (Vertex){glms_vec3_add(root, side), seed[0].normal, v2(where.w, 0)};
    blade[2] = (Vertex){glms_vec3_add(root, rise), seed[0].normal, v2(where.w, 1)};
}

/* All blades of an island, as islands_grass.geom grows them. */
static Mesh lawn_mesh(Arena *arena, const Archipelago *scene)
{
    const Mesh *seeds = &scene->meshes[PART_GRASS];
    const Mesh lawn = mesh_create(arena, 3 * scene->blade_count, scene->blade_count);
    Vertex *blade = lawn.vertices;

    for (int seed = 0; seed < GRASS_SEEDS; seed++) {
        const uint32_t *index = seeds->indices + 3 * (size_t)seed;
        const Vertex corners[] = {seeds->vertices[index[0]], seeds->vertices[index[1]],
                                  seeds->vertices[index[2]]};
        uint32_t state = seed * 0x9e3779b9U;

        for (int i = 0; i < scene->blade_count / GRASS_SEEDS; i++, blade += 3)
            grow_blade(blade, corners, &state);
    }

    for (int i = 0; i < lawn.vertex_count; i++)
        lawn.indices[i] = i;
    return lawn;
}

/* One layer of the skins, filtered bilinearly and clamped to its edges. */
static vec3s sample_skin(const Image *skins, int layer, vec2s uv)
{
    const float x = glm_clamp(uv.x * SKIN_TEXELS - 0.5f, 0, SKIN_TEXELS - 1.001f);
    const float y = glm_clamp(uv.y * SKIN_TEXELS - 0.5f, 0, SKIN_TEXELS - 1.001f);
    vec3s rows[2];

    for (int i = 0; i < 2; i++) {
        const int row = layer * SKIN_TEXELS + (int)y + i;
        rows[i] = glms_vec3_lerp(pixel_color(skins, (int)x, row),
                                 pixel_color(skins, (int)x + 1, row), x - floorf(x));
    }
    return glms_vec3_lerp(rows[0], rows[1], y - floorf(y));
}

static vec3s shade(const Probe *probe, const void *context)
{
    const Archipelago *scene = context;
    const int layer = probe_part(probe) * SEASONS + probe_instance(probe) % SEASONS;

    return sunlit(sample_skin(&scene->skins, layer, probe->surface.uv), probe->surface.normal);
}

static void expect_sky(Stage *stage, const Reference *reference, const Image *image)
{
    Tally tally = {0};

    for (int i = 0; i < reference->count; i++) {
        const Probe *probe = &reference->probes[i];
        const float height = ((float)probe->y + 0.5f) / (float)image->height;
        const vec3s sky = glms_vec3_lerp(v3(0.74f, 0.82f, 0.88f), v3(0.2f, 0.42f, 0.74f), height);

        if (!probe->covered)
            tally_color(&tally, image, probe->x, probe->y, sky, 0.01f);
    }
    expect_tally(stage, "probed colours of the sky", tally, 0.02);
}

void islands_check(Stage *stage, const Archipelago *scene, const Evidence *evidence)
{
    Reference reference =
        reference_create(stage->arena, &scene->camera, stage->width, stage->height);
    uint64_t triangles = 1; /* the sky */

    for (int part = 0; part < PART_COUNT; part++) {
        const Mesh mesh = part == PART_LEAF    ? crown_mesh(stage->arena, scene)
                          : part == PART_GRASS ? lawn_mesh(stage->arena, scene)
                                               : scene->meshes[part];

        for (int island = 0; island < scene->island_count; island++) {
            reference.object = part_tag(part, island);
            reference_mesh(&reference, &mesh, placement_matrix(&scene->islands[island]));
            triangles += mesh.triangle_count;
        }
    }

    expect_primitives(stage, evidence, triangles);
    expect_parts(stage, &reference, evidence, shade, scene);
    expect_sky(stage, &reference, &evidence->color);
}
