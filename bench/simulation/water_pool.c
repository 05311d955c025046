#include "bench/simulation/water_pool.h"

#include "bench/scene/lighting.h"

enum {
    SHAPE_TRIANGLES = 900
};

static const float pool_depth = 0.4f;
static const float deck_height = 0.09f;

/* Each view reaches this far past the level of the water, or waves would uncover gaps. */
static const float overlap = 0.03f;

static const CameraSpec view = {
    .eye = {{0.3f, 1.65f, 2.3f}},
    .target = {{0, 0, 0.02f}},
    .fov_degrees = 36,
    .near = 0.5f,
    .far = 12,
};

static void build_basin(Scenery *solids)
{
    static const vec3s sides[] = {{{1, 0, 0}}, {{0, 0, 1}}, {{-1, 0, 0}}, {{0, 0, -1}}};
    const Finish tiles = {v3(0.62f, 0.74f, 0.78f), 0.14f};
    const Finish stone = {v3(0.66f, 0.56f, 0.45f), 0.06f};
    const vec3s up = v3(0, 1, 0);
    const float half_wall = (deck_height + pool_depth) / 2;

    /* The deck is four slabs, each beyond one wall and reaching round one corner. */
    for (const vec3s *outward = sides; outward < sides + COUNT_OF(sides); outward++) {
        const vec3s along = glms_vec3_cross(*outward, up);
        const vec3s slab = vec3_along(glms_vec3_scale(*outward, 4), along, 3);

        scenery_add_rectangle(solids, vec3_along(*outward, up, deck_height - half_wall), along,
                              glms_vec3_scale(up, half_wall), tiles);
        scenery_add_rectangle(solids, vec3_along(slab, up, deck_height), glms_vec3_scale(along, 4),
                              glms_vec3_scale(*outward, 3), stone);
    }
    scenery_add_rectangle(solids, v3(0, -pool_depth, 0), v3(1, 0, 0), v3(0, 0, -1), tiles);
}

static void build_solids(Scenery *solids)
{
    const Mesh ball = mesh_sphere(solids->arena, SHAPE_TRIANGLES);
    const Mesh ring = mesh_torus(solids->arena, SHAPE_TRIANGLES);

    scenery_add(solids, &ball, mat4_place(v3(-0.45f, 0.09f, -0.2f), v3(0, 1, 0), 0, 0.22f),
                (Finish){.albedo = palette_color(3)});
    scenery_add(solids, &ring, mat4_place(v3(0.42f, 0.2f, -0.35f), v3(1, 0, 0), 1.45f, 0.29f),
                (Finish){.albedo = palette_color(4)});

    for (int i = 0; i < 3; i++)
        scenery_add_pillar(solids, v3(0.7f * (float)(i - 1), -0.5f, -0.85f), 0.13f, 0.95f,
                           (Finish){.albedo = palette_color(6)});

    build_basin(solids);
    scenery_upload(solids);
}

static Camera mirrored(Camera camera)
{
    camera.eye.y = -camera.eye.y;
    camera.view = glms_scale(camera.view, v3(1, -1, 1));
    camera.view_projection = glms_mat4_mul(camera.projection, camera.view);
    return camera;
}

Pool pool_create(const Stage *stage)
{
    const Camera camera = scenery_camera(stage, &view);
    const vec3s sky = v3(0.72f, 0.85f, 1);
    const vec3s deep_water = v3(0.25f, 0.5f, 0.6f);
    Pool pool = {
        .solids = {.arena = stage->arena},
        .direct = {camera, v4(0, 1, 0, overlap), sky},
        .reflection = {mirrored(camera), v4(0, 1, 0, overlap), sky},
        .refraction = {camera, v4(0, -1, 0, overlap), deep_water, .submerged = true},
        .bend = glms_vec2_scale(v2(camera.projection.m00, camera.projection.m11), 0.015f),
    };

    build_solids(&pool.solids);
    return pool;
}

/* The four texels that bilinear filtering takes, with clamping at the edges. */
typedef struct Footprint {
    int x[4];
    int y[4];
    float weight[4];
} Footprint;

/* Whole coordinates are the centres of texels. */
static Footprint footprint_at(float x, float y, int width, int height)
{
    Footprint footprint;

    for (int i = 0; i < 4; i++) {
        const float column = floorf(x) + (float)(i & 1);
        const float row = floorf(y) + (float)(i >> 1);

        footprint.x[i] = (int)glm_clamp(column, 0, (float)width - 1);
        footprint.y[i] = (int)glm_clamp(row, 0, (float)height - 1);
        footprint.weight[i] = (1 - fabsf(x - column)) * (1 - fabsf(y - row));
    }
    return footprint;
}

static vec2s slope_at(const WaveField *field, vec3s position)
{
    const float half_grid = (float)(field->grid - 1) / 2;
    const Footprint texels = footprint_at((1 + position.x) * half_grid,
                                          (1 - position.z) * half_grid, field->grid, field->grid);
    vec2s sum = {0};

    for (int i = 0; i < 4; i++) {
        const vec2s slope = field->slopes[texels.y[i] * field->grid + texels.x[i]];
        sum = glms_vec2_add(sum, glms_vec2_scale(slope, texels.weight[i]));
    }
    return sum;
}

static vec3s map_color(const Image *map, const Probe *probe, vec2s shift)
{
    const Footprint texels =
        footprint_at((float)probe->x + shift.x * (float)map->width,
                     (float)probe->y + shift.y * (float)map->height, map->width, map->height);
    vec3s sum = {0};

    for (int i = 0; i < 4; i++)
        sum = vec3_along(sum, pixel_color(map, texels.x[i], texels.y[i]), texels.weight[i]);
    return sum;
}

/* water_solid.frag on the CPU. */
static vec3s solid_color(const Pool *pool, const PoolView *side, const WaveField *field,
                         const Probe *probe)
{
    if (!probe->covered)
        return side->backdrop;

    const vec3s lit = sunlit(scenery_albedo(&pool->solids, probe), probe->surface.normal);
    if (!side->submerged)
        return lit;

    const vec3s position = probe->surface.position;
    const float depth = fmaxf(-position.y, 0);
    const vec2s slope = slope_at(field, vec3_along(position, sun_direction, 0.7f * depth));
    const float caustic = 1 / (1 + 150 * glms_vec2_norm2(slope));
    const vec3s tint = vec3_along(v3(1, 1, 1), v3(1.5f, 0.6f, 0.4f), -depth);

    return glms_vec3_scale(glms_vec3_mul(lit, tint), 1 + depth * (1.3f * caustic - 0.4f));
}

/* water_surface.frag on the CPU. */
static vec3s water_color(const Pool *pool, const PoolEvidence *evidence, const Probe *probe)
{
    const vec2s slope = slope_at(&evidence->field, probe->surface.position);
    const vec3s normal = glms_vec3_normalize(v3(-slope.x, 1, -slope.y));
    const vec3s to_eye = glms_vec3_normalize(glms_vec3_sub(view.eye, probe->surface.position));
    const float grazing = 1 - fmaxf(glms_vec3_dot(normal, to_eye), 0);
    const vec2s shift = glms_vec2_mul(pool->bend, slope);

    return glms_vec3_lerp(map_color(&evidence->refraction, probe, shift),
                          map_color(&evidence->reflection, probe, shift),
                          0.1f + 0.9f * grazing * grazing);
}

/* The CPU rasteriser has no clip planes, but drops negative depths. With the eye on the side that
 * is cut away, plane . position / w is a depth: 0 on the plane, and growing along each ray. */
static Camera clipping_camera(const PoolView *side)
{
    Camera camera = side->camera;
    mat4s *matrix = &camera.view_projection;

    for (int column = 0; column < 4; column++)
        matrix->col[column].z = side->clip_plane.raw[column] - matrix->col[column].w;
    return camera;
}

static void check_map(Stage *stage, const Pool *pool, const PoolView *side, const WaveField *field,
                      const Image *map)
{
    const Camera camera = clipping_camera(side);
    const Reference reference = scenery_reference(&pool->solids, stage, &camera);
    Tally tally = {0};

    FOR_EACH (const Probe, probe, reference.probes, reference.count)
        tally_color(&tally, map, probe->x, probe->y, solid_color(pool, side, field, probe), 0.02f);
    expect_tally(stage, side->submerged ? "refracted colours" : "reflected colours", tally, 0.03);
}

static void add_water(Reference *reference, const WaveField *field)
{
    Arena scratch = {0};
    const Mesh surface = mesh_plane(&scratch, field->grid - 1);

    for (int i = 0; i < surface.vertex_count; i++)
        surface.vertices[i].position.y = WAVES_HEIGHT_SCALE * field->heights[i];
    reference_mesh(reference, &surface, glms_mat4_identity());
    arena_free(&scratch);
}

/* The waves are too low for expect_depth to miss them for sure. This allows a fraction of their
 * height, and a sixteenth of a pixel for the rounding of vertices. */
static bool lies_on_water(const Reference *reference, const Probe *probe, const float *depth)
{
    const Camera *camera = &reference->camera;
    const float expected = camera_distance(camera, probe->depth);
    const float actual =
        camera_distance(camera, depth[(size_t)probe->y * reference->width + probe->x]);
    const float pixel = 2 * expected / (camera->projection.m11 * (float)reference->height);

    return fabsf(actual - expected) <= WAVES_HEIGHT_SCALE / 10 + pixel / 16;
}

static void check_frame(Stage *stage, const Pool *pool, const PoolEvidence *evidence)
{
    const Image *image = &evidence->frame->color;
    Reference reference = scenery_reference(&pool->solids, stage, &pool->direct.camera);
    Tally solid_colors = {0};
    Tally water_colors = {0};
    Tally water_depths = {0};

    add_water(&reference, &evidence->field);
    for (int i = 0; i < reference.count; i++) {
        const Probe *probe = &reference.probes[i];

        if (probe->object < pool->solids.part_count) {
            tally_color(&solid_colors, image, probe->x, probe->y,
                        solid_color(pool, &pool->direct, &evidence->field, probe), 0.02f);
        } else {
            tally_color(&water_colors, image, probe->x, probe->y,
                        water_color(pool, evidence, probe), 0.02f);
            tally_add(&water_depths, lies_on_water(&reference, probe, evidence->frame->depth));
        }
    }

    expect_tally(stage, "colours of solids", solid_colors, 0.03);
    expect_tally(stage, "depths of the water", water_depths, 0.03);
    expect_tally(stage, "colours of the water", water_colors, 0.03);
}

void pool_check(Stage *stage, const Pool *pool, const PoolEvidence *evidence)
{
    check_map(stage, pool, &pool->reflection, &evidence->field, &evidence->reflection);
    check_map(stage, pool, &pool->refraction, &evidence->field, &evidence->refraction);
    check_frame(stage, pool, evidence);
}
