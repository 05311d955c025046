#include "bench/geometry/lattice.h"

#include "bench/check/reference.h"
#include "bench/gl/buffer.h"
#include "bench/gl/program.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"

#include <assert.h>

enum {
    COLOR_MAP_SIZE = 512,
    FEWEST_TO_PROBE = 128,
    UNIT_COLORS = 0,
    UNIT_SURFACE = 1
};

Lattice lattice_of_terrain(Stage *stage, int size, const DeepImage *heightmap)
{
    const Terrain terrain = terrain_create(stage->arena, size, heightmap);

    return (Lattice){
        .size = size,
        .terrain = terrain,
        .colors = terrain_colors(stage->arena, &terrain, COLOR_MAP_SIZE),
        .camera = terrain_camera(stage),
    };
}

static void bind_surface(Stage *stage, const Lattice *lattice)
{
    const bool image = lattice->positions != NULL;
    const TextureSpec spec = {
        .format = image ? GL_RGB32F : GL_R32F,
        .width = lattice->size,
        .height = lattice->size,
        .data = image ? (const void *)lattice->positions : lattice->terrain.heights,
        .data_format = image ? GL_RGB : GL_RED,
        .data_type = GL_FLOAT,
    };
    const Texture surface = texture_create(stage, &spec);

    texture_bind(UNIT_SURFACE, &surface);
}

void lattice_prepare(Stage *stage, const Lattice *lattice, LatticeShaders shaders, int patch_cells)
{
    static const char *const vertex_shaders[] = {
        [LATTICE_POSITIONS] = "geometry/lattice_position.vert",
        [LATTICE_FETCH] = "geometry/lattice_fetch.vert",
        [LATTICE_EXPAND] = "geometry/lattice_expand.vert",
        [LATTICE_INSTANCE] = "geometry/lattice_instance.vert",
    };
    const int patch_vertices = 4 * patch_cells * patch_cells;
    const ProgramSpec spec = {
        .vertex = vertex_shaders[shaders],
        .geometry = shaders == LATTICE_EXPAND ? "geometry/lattice_expand.geom" : NULL,
        .fragment = "geometry/lattice.frag",
        .defines = {{"GEOMETRY_IMAGE", lattice->positions != NULL},
                    {"PATCH_CELLS", patch_cells},
                    {"PATCH_VERTICES", patch_vertices}},
    };

    if (shaders == LATTICE_EXPAND && !require_geometry_output(stage, patch_vertices, 4 + 2))
        return;

    const GLuint program = program_build(stage, &spec);
    uniform_mat4(program, "view_projection", lattice->camera.view_projection);
    uniform_float(program, "cell_size", 1 / (float)(lattice->size - 1));
    uniform_int(program, "colors", UNIT_COLORS);
    uniform_int(program, "surface", UNIT_SURFACE);

    const Texture colors = texture_from_image(stage, &lattice->colors, GL_LINEAR, GL_CLAMP_TO_EDGE);
    texture_bind(UNIT_COLORS, &colors);
    if (shaders != LATTICE_POSITIONS)
        bind_surface(stage, lattice);

    glEnable(GL_DEPTH_TEST);
}

Cell *lattice_cells(Arena *arena, int side, int step)
{
    Cell *cells = arena_alloc(arena, (size_t)side * side, sizeof *cells);

    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++)
            cells[row * side + column] = (Cell){(uint16_t)(column * step), (uint16_t)(row * step)};
    }
    return cells;
}

GLuint lattice_store_cells(const Cell *cells, int count, GLuint location, bool per_instance)
{
    const GLuint buffer =
        buffer_create(GL_ARRAY_BUFFER, count * sizeof *cells, cells, GL_STATIC_DRAW);

    attribute_enable(&(Attribute){location, 2, GL_UNSIGNED_SHORT, .per_instance = per_instance});
    return buffer;
}

void lattice_declare_work(Stage *stage, const Lattice *lattice, bool triangles)
{
    const double size = lattice->size;
    stage->work = triangles ? (Work){"triangles", 2 * (size - 1) * (size - 1)}
                            : (Work){"points", size * size};
}

static vec3s lattice_point(const Lattice *lattice, int column, int row)
{
    if (lattice->positions)
        return lattice->positions[row * lattice->size + column];
    return terrain_point(&lattice->terrain, column, row);
}

/* Tags each probe with the index of the vertex, or of the cell's last corner, that covers it. */
static void draw_reference(Reference *reference, Arena *arena, const Lattice *lattice,
                           bool triangles)
{
    const int size = lattice->size;
    vec4s *rows = arena_alloc(arena, 2 * (size_t)size, sizeof *rows);

    for (int row = 0; row < size; row++) {
        vec4s *current = rows + row % 2 * size;
        const vec4s *previous = rows + (row + 1) % 2 * size;

        for (int column = 0; column < size; column++) {
            current[column] = reference_project(reference, lattice_point(lattice, column, row));
            reference->object = row * size + column;

            if (!triangles) {
                reference_projected_point(reference, current[column]);
            } else if (row > 0 && column > 0) {
                reference_projected_triangle(reference, previous[column - 1], current[column - 1],
                                             previous[column]);
                reference_projected_triangle(reference, previous[column], current[column - 1],
                                             current[column]);
            }
        }
    }
}

/* Whether a colour is within the range that the colour map has over the cells about a vertex. */
static bool color_occurs_near(const Lattice *lattice, int vertex, vec3s color)
{
    const int last = lattice->colors.width - 1;
    const float texels_in_cell = (float)last / (float)(lattice->size - 1);
    const int row = vertex / lattice->size;
    const int reach = 2 + (int)texels_in_cell;
    const int center_x = (int)((float)(vertex - row * lattice->size) * texels_in_cell);
    const int center_y = (int)((float)row * texels_in_cell);
    vec3s least = v3(1, 1, 1);
    vec3s most = v3(0, 0, 0);

    for (int y = center_y - reach; y <= center_y + reach; y++) {
        for (int x = center_x - reach; x <= center_x + reach; x++) {
            if (x < 0 || y < 0 || x > last || y > last)
                continue;
            least = glms_vec3_minv(least, pixel_color(&lattice->colors, x, y));
            most = glms_vec3_maxv(most, pixel_color(&lattice->colors, x, y));
        }
    }
    return glms_vec3_distance(color, glms_vec3_minv(glms_vec3_maxv(color, least), most)) < 0.03f;
}

/* Where many points share a pixel, most could go missing without a trace in the picture. But each
 * that is the nearest so far passes the depth test, and the driver counts those. */
static void expect_passing_points(Stage *stage, const Lattice *lattice, const Reference *reference,
                                  uint64_t passed)
{
    Arena scratch = {0};
    float *nearness = arena_alloc(&scratch, (size_t)stage->width * stage->height, sizeof *nearness);
    double expected = 0;

    for (int i = 0; i < lattice->size * lattice->size; i++) {
        const vec4s point = reference_project(
            reference, lattice_point(lattice, i % lattice->size, i / lattice->size));
        if (!(point.x >= 0 && point.x < (float)stage->width && point.y >= 0 &&
              point.y < (float)stage->height))
            continue;

        float *pixel = &nearness[(size_t)point.y * stage->width + (size_t)point.x];
        if (1 - point.z > *pixel) {
            *pixel = 1 - point.z;
            expected++;
        }
    }
    arena_free(&scratch);

    /* Rounding hands a few points to the next pixel, where they meet other rivals. */
    expect_near(stage, "the number of points that passed the depth test", (double)passed, expected,
                2 + 0.05 * expected);
}

/* So few points would slip between the probes, so each is looked for where it should be. */
static void expect_each_point(Stage *stage, const Lattice *lattice, const Reference *reference,
                              const float *depth)
{
    Tally points = {0};

    for (int i = 0; i < lattice->size * lattice->size; i++) {
        const vec4s point = reference_project(
            reference, lattice_point(lattice, i % lattice->size, i / lattice->size));
        bool found = false;

        for (int near = 0; near < 9; near++) {
            const int x =
                (int)glm_clamp(point.x + (float)(near % 3 - 1), 0, (float)stage->width - 1);
            const int y =
                (int)glm_clamp(point.y + floorf((float)near / 3) - 1, 0, (float)stage->height - 1);
            found |=
                camera_distance(&lattice->camera, depth[y * stage->width + x]) <= 1.003f * point.w;
        }
        tally_add(&points, found);
    }
    expect_tally(stage, "points", points, 0.02);
}

void lattice_check(Stage *stage, const Lattice *lattice, bool triangles, const Evidence *evidence)
{
    assert(lattice->size >= 2);

    Reference reference =
        reference_create(stage->arena, &lattice->camera, stage->width, stage->height);
    Tally colors = {0};

    expect_primitives(stage, evidence, (uint64_t)stage->work.per_frame);
    draw_reference(&reference, stage->arena, lattice, triangles);
    if (!triangles && lattice->size < FEWEST_TO_PROBE)
        expect_each_point(stage, lattice, &reference, evidence->depth);
    else
        expect_depth(stage, &reference, evidence->depth);
    if (!triangles)
        expect_passing_points(stage, lattice, &reference, evidence->samples);

    for (int i = 0; i < reference.count; i += 7) {
        const Probe *probe = &reference.probes[i];
        if (probe->covered && evidence->depth[probe->y * stage->width + probe->x] < 1)
            tally_add(&colors,
                      color_occurs_near(lattice, probe->object,
                                        pixel_color(&evidence->color, probe->x, probe->y)));
    }

    /* A handful of points may miss every probe that is tried for colour. */
    if (colors.tried > 0)
        expect_tally(stage, "probed colours", colors, 0.1);
}
