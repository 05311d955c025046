/* Patidar et al., section 2: a closed surface stored as an image of positions. */
#include "bench/geometry/lattice.h"
#include "bench/gl/buffer.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "bench/scene/lighting.h"

typedef enum ImageTechnique {
    POINTS,
    GS_TRIANGLES,
} ImageTechnique;

typedef struct GeometryImage {
    int size;
    ImageTechnique technique;
    const DeepImage *image;

    Lattice lattice;
    int point_count;
} GeometryImage;

static const Choice techniques[] = {
    [POINTS] = {"points", "a point a texel"},
    [GS_TRIANGLES] = {"gs-triangles", "a point a cell, made a quad by the geometry shader"},
    {0},
};

static const Param params[] = {
    {PARAM(GeometryImage, size, PARAM_INT), .initial = 257, .min = 3, .max = 4097,
     .help = "texels a side"},
    {PARAM(GeometryImage, technique, PARAM_CHOICE), .choices = techniques, .help = "what is drawn"},
    {PARAM(GeometryImage, image, PARAM_IMAGE),
     .help = "PNG whose R, G and B are x, y and z; resampled to `size`"},
    {0},
};

static const vec3s view_direction = {{0.35f, 0.55f, 1}};

/* A ribbed gourd. The square is folded into an octahedron, as a geometry image's is. */
static vec3s generated_position(float u, float v)
{
    const float x = 2 * u - 1;
    const float z = 2 * v - 1;
    const float y = 1 - fabsf(x) - fabsf(z);
    const vec3s folded =
        y >= 0 ? v3(x, y, z) : v3(copysignf(1 - fabsf(z), x), y, copysignf(1 - fabsf(x), z));
    const vec3s direction = glms_vec3_normalize(folded);

    const float girth = 1 - direction.y * direction.y;
    const float rib = fabsf(sinf(6 * atan2f(direction.z, direction.x) + 1.5f * direction.y));
    const float radius = 0.86f + 0.12f * sqrtf(girth * (rib + 0.05f)) - 0.3f * expf(-9 * girth) +
                         0.4f * expf(-160 * girth) * (y > 0);
    return glms_vec3_mul(glms_vec3_scale(direction, radius), v3(1, 0.82f, 1));
}

/* The colour cube, fitted into the unit sphere. */
static vec3s user_position(const DeepImage *image, float u, float v)
{
    const vec3s color = v3(deep_image_sample(image, u, v, 0), deep_image_sample(image, u, v, 1),
                           deep_image_sample(image, u, v, 2));
    return glms_vec3_scale(glms_vec3_subs(color, 0.5f), 2 / sqrtf(3));
}

static vec3s *sample_positions(Arena *arena, int size, const DeepImage *image)
{
    vec3s *positions = arena_alloc(arena, (size_t)size * size, sizeof *positions);

    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            const float u = (float)column / (float)(size - 1);
            const float v = (float)row / (float)(size - 1);
            positions[row * size + column] =
                image ? user_position(image, u, v) : generated_position(u, v);
        }
    }
    return positions;
}

/* One lit texel a cell. Either side may be the outside in a user's image, so both are lit. */
static Image lit_colors(Arena *arena, const vec3s *positions, int size)
{
    const Image colors = image_create(arena, size - 1, size - 1);
    const vec3s halfway =
        glms_vec3_normalize(glms_vec3_add(sun_direction, glms_vec3_normalize(view_direction)));

    for (int row = 0; row < colors.height; row++) {
        for (int column = 0; column < colors.width; column++) {
            const vec3s *corner = positions + row * size + column;
            const vec3s rising = glms_vec3_normalize(glms_vec3_sub(corner[size + 1], corner[0]));
            const vec3s falling = glms_vec3_normalize(glms_vec3_sub(corner[size], corner[1]));
            vec3s normal = glms_vec3_normalize(glms_vec3_cross(rising, falling));
            if (glms_vec3_dot(normal, corner[0]) < 0)
                normal = glms_vec3_negate(normal);

            const float shine = 0.3f * powf(fmaxf(0, glms_vec3_dot(normal, halfway)), 30);
            pixel_paint(&colors, column, row,
                        glms_vec3_adds(sunlit(palette_color(0), normal), shine));
        }
    }
    return colors;
}

static void setup(void *state, Stage *stage)
{
    GeometryImage *self = state;
    const bool triangles = self->technique == GS_TRIANGLES;
    const int side = self->size - triangles;

    if (!REQUIRE_LIMIT(stage, GL_MAX_TEXTURE_SIZE, self->size))
        return;

    const vec3s *positions = sample_positions(stage->arena, self->size, self->image);
    self->lattice = (Lattice){
        .size = self->size,
        .positions = positions,
        .colors = lit_colors(stage->arena, positions, self->size),
        .camera = camera_framing(stage, view_direction, 1),
    };
    lattice_prepare(stage, &self->lattice, triangles ? LATTICE_QUAD : LATTICE_FETCH, 1);
    lattice_declare_work(stage, &self->lattice, triangles);

    self->point_count = side * side;
    vertex_array_create();
    lattice_store_cells(lattice_cells(stage->arena, side), self->point_count, 0);
}

static void frame(void *state, const Stage *stage, int number)
{
    const GeometryImage *self = state;
    (void)number;

    screen_begin(stage);
    glDrawArrays(GL_POINTS, 0, self->point_count);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const GeometryImage *self = state;
    lattice_check(stage, &self->lattice, self->technique == GS_TRIANGLES, evidence);
}

const Workload geometry_image_workload = {
    .name = "geometry-image",
    .summary = "A closed surface fetched from an image of positions",
    .needs = "GL_MAX_TEXTURE_SIZE of `size`",
    .proof = LATTICE_PROOF,
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(GeometryImage),
    .setup = setup,
    .frame = frame,
    .check = check,
};
