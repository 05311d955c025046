#include "bench/instancing/archipelago.h"

#include "base/random.h"
#include "bench/instancing/shapes.h"
#include "bench/scene/lighting.h"
#include "bench/scene/noise.h"

/* A branch runs from the fork of the trunk to the middle of a clump of leaves. */
static const vec3s fork_point = {{0.03f, 0.62f, 0}};
static const vec3s clumps[] = {
    {{0.02f, 1.36f, 0}},      {{0.44f, 1.08f, 0.12f}},  {{-0.42f, 1.12f, 0.2f}},
    {{0.08f, 1.02f, -0.44f}}, {{-0.02f, 1.04f, 0.42f}}, {{-0.34f, 1.16f, -0.28f}},
};

typedef struct Limb {
    vec3s from;
    vec3s to;
    float radius;
} Limb;

/* A rough cone that hangs from the rim of the turf. */
static vec3s rock_point(float u, float v, const void *context)
{
    (void)context;
    const float angle = u < 1 ? 2 * GLM_PIf * u : 0;
    const vec3s outwards = v3(sinf(angle), 0, cosf(angle));
    const float lump = noise_smooth(2.3f * outwards.x + 4 * v, 2.3f * outwards.z - 3 * v, 5);
    const float radius = powf(v, 0.75f) + 1.3f * v * (1 - v) * lump;

    return vec3_along(v3(0, 1.15f * (v - 1), 0), outwards, radius);
}

static vec3s limb_point(float u, float v, const void *context)
{
    const Limb *limb = context;
    const float angle = u < 1 ? 2 * GLM_PIf * u : 0;

    return vec3_along(glms_vec3_lerp(limb->from, limb->to, v), v3(sinf(angle), 0, cosf(angle)),
                      limb->radius * (1 - 0.45f * v));
}

static Mesh tree_mesh(Arena *arena)
{
    const Limb trunk = {v3(0, 0.1f, 0), fork_point, 0.1f};
    Mesh limbs[1 + COUNT_OF(clumps)] = {mesh_from_surface(arena, 8, 1, limb_point, &trunk)};

    for (int i = 0; i < COUNT_OF(clumps); i++) {
        const Limb branch = {fork_point, clumps[i], 0.05f};
        limbs[1 + i] = mesh_from_surface(arena, 8, 1, limb_point, &branch);
    }
    return mesh_join(arena, limbs, COUNT_OF(limbs));
}

/* A diamond of two triangles that faces up. */
static vec3s leaf_point(float u, float v, const void *context)
{
    (void)context;
    return v3(0.55f * (u - v), 0, 1 - u - v);
}

static vec3s random_direction(Random *random)
{
    vec3s direction;

    for (int axis = 0; axis < 3; axis++)
        direction.raw[axis] = (float)random_normal(random);
    return glms_vec3_normalize(direction);
}

/* Leaves face roughly out of their clump, which gives it a lit side and a dark side. */
static void place_leaves(Archipelago *scene, Arena *arena)
{
    Random random = {2};

    scene->leaves = arena_alloc(arena, scene->leaf_count, sizeof(Placement));
    for (int i = 0; i < scene->leaf_count; i++) {
        const vec3s outwards = random_direction(&random);
        const vec3s position = vec3_along(clumps[i % COUNT_OF(clumps)], outwards,
                                          random_between(&random, 0.16f, 0.32f));
        const vec3s up = glms_vec3_normalize(vec3_along(outwards, random_direction(&random), 0.5f));

        scene->leaves[i] = placement_facing(position, up, random_direction(&random), 0.05f);
    }
}

/* The islands fill a slope that rises away from the camera, so that all of them can be seen. */
static void place_islands(Archipelago *scene, const Stage *stage)
{
    const float spread = 1.75f * sqrtf((float)scene->island_count - 1);
    const float distance = 4.6f + 2.2f * spread;
    const CameraSpec view = {
        .eye = v3(0, 0.3f + 0.34f * distance, 0.94f * distance),
        .target = v3(0, 0.45f - 0.2f * spread, 0),
        .fov_degrees = 40,
        .near = 0.3f * distance,
        .far = 2 * distance,
    };
    Random random = {1};

    for (int i = 0; i < scene->island_count; i++) {
        const vec2s point = glms_vec2_scale(sunflower_point(i, scene->island_count), spread);
        const vec3s position = v3(point.x, 0.42f * point.y, -0.9f * point.y);
        const float scale = random_between(&random, 0.85f, 1.1f);

        scene->islands[i] =
            placement_facing(position, v3(0, 1, 0), random_direction(&random), scale);
    }
    scene->camera = camera_create(stage, &view);
}

static vec3s skin_color(IslandPart part, int season, float u, float v)
{
    static const vec3s foliage[SEASONS] = {{{0.98f, 0.66f, 0.76f}},
                                           {{0.3f, 0.64f, 0.24f}},
                                           {{0.98f, 0.52f, 0.16f}},
                                           {{0.94f, 0.82f, 0.28f}}};
    static const vec3s lawns[SEASONS] = {{{0.48f, 0.8f, 0.3f}},
                                         {{0.56f, 0.78f, 0.26f}},
                                         {{0.7f, 0.74f, 0.3f}},
                                         {{0.36f, 0.7f, 0.36f}}};
    const float grain = noise_smooth(4 * u, 9 * v, season);

    /* Along u lie the shades that leaves and blades choose from. */
    switch (part) {
    case PART_ROCK:
        return glms_vec3_scale(v3(0.78f, 0.64f, 0.52f), 0.9f + 0.3f * grain);
    case PART_TURF:
        return glms_vec3_scale(lawns[season], 0.45f + 0.1f * grain);
    case PART_TREE:
        return glms_vec3_scale(v3(0.45f, 0.31f, 0.2f), 0.9f + 0.2f * grain);
    case PART_LEAF:
        return glms_vec3_scale(foliage[season], 0.68f + 0.32f * u);
    default:
        return glms_vec3_scale(lawns[season], 0.5f + 0.3f * u + 0.3f * v);
    }
}

static Image paint_skins(Arena *arena)
{
    const Image skins = image_create(arena, SKIN_TEXELS, PART_COUNT * SEASONS * SKIN_TEXELS);

    for (int y = 0; y < skins.height; y++) {
        const int layer = y / SKIN_TEXELS;
        const float v = (float)(y % SKIN_TEXELS) / SKIN_TEXELS;

        for (int x = 0; x < SKIN_TEXELS; x++)
            pixel_paint(&skins, x, y,
                        skin_color(layer / SEASONS, layer % SEASONS, (float)x / SKIN_TEXELS, v));
    }
    return skins;
}

void archipelago_build(Archipelago *scene, const Stage *stage)
{
    Arena *arena = stage->arena;
    const Mesh rock = mesh_from_surface(arena, 24, 6, rock_point, NULL);

    scene->meshes[PART_ROCK] = mesh_faceted(arena, &rock);
    scene->meshes[PART_TURF] = mesh_dome(arena, GRASS_SEEDS, 0.2f);
    scene->meshes[PART_TREE] = tree_mesh(arena);
    scene->meshes[PART_LEAF] = mesh_from_surface(arena, 1, 1, leaf_point, NULL);
    scene->meshes[PART_GRASS] = scene->meshes[PART_TURF];
    scene->skins = paint_skins(arena);

    place_leaves(scene, arena);
    place_islands(scene, stage);
}
