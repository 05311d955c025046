#include "bench/geometry/lattice.h"

#include "bench/check/reference.h"

#include <assert.h>

enum {
    FEWEST_TO_PROBE = 128
};

/* What becomes of a cell: its last corner as a point, or two triangles on one of its diagonals. */
typedef enum CellShape {
    CELL_POINT,
    CELL_USUAL_DIAGONAL,
    CELL_OTHER_DIAGONAL,
} CellShape;

static vec3s lattice_point(const Lattice *lattice, int column, int row)
{
    if (lattice->positions)
        return lattice->positions[row * lattice->size + column];
    return terrain_point(&lattice->terrain, column, row);
}

/* The corners go round the quad, and the cut runs from the first to the third. */
static void draw_quad(Reference *reference, vec4s first, vec4s second, vec4s third, vec4s fourth)
{
    reference_projected_triangle(reference, first, second, third);
    reference_projected_triangle(reference, first, third, fourth);
}

/* Tags each probe with the index of the vertex, or of the cell's last corner, that covers it. */
static Reference draw_reference(const Stage *stage, const Lattice *lattice, CellShape shape)
{
    const int size = lattice->size;
    Reference reference =
        reference_create(stage->arena, &lattice->camera, stage->width, stage->height);
    vec4s *rows = arena_alloc(stage->arena, 2 * (size_t)size, sizeof *rows);

    for (int row = 0; row < size; row++) {
        vec4s *current = rows + row % 2 * size;
        const vec4s *previous = rows + (row + 1) % 2 * size;

        for (int i = 0; i < size; i++) {
            current[i] = reference_project(&reference, lattice_point(lattice, i, row));
            reference.object = row * size + i;

            if (shape == CELL_POINT)
                reference_projected_point(&reference, current[i]);
            else if (row == 0 || i == 0)
                continue;
            else if (shape == CELL_USUAL_DIAGONAL)
                draw_quad(&reference, previous[i], previous[i - 1], current[i - 1], current[i]);
            else
                draw_quad(&reference, previous[i - 1], current[i - 1], current[i], previous[i]);
        }
    }
    return reference;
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
        draw_reference(stage, lattice, triangles ? CELL_USUAL_DIAGONAL : CELL_POINT);
    Tally colors = {0};

    if (lattice->either_diagonal) {
        const Reference other = draw_reference(stage, lattice, CELL_OTHER_DIAGONAL);
        reference_keep_closer(&reference, &other, evidence->depth);
    }

    expect_primitives(stage, evidence, (uint64_t)stage->work.per_frame);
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
