/* Patidar et al., section 3.2: two levels of culling. The CPU drops the tiles outside the frustum
 * and marks those that cross it. A tile is drawn as points, each of which the geometry shader makes
 * into a tilelet, unless the vertex shader has found that tilelet to be outside. */
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "bench/terrain/ground_check.h"

#include <inttypes.h>

typedef enum CullTechnique {
    TILES_ONLY,
    TWO_LEVEL,
} CullTechnique;

enum {
    PLANES = 6,
    FLIGHT_TIME = 25,
    MOST_CELLS = 4096,
    UNIT_RANGES = 2
};

typedef struct HeightRange {
    float lowest;
    float highest;
} HeightRange;

typedef struct Box {
    vec3s center;
    vec3s extent; /* from the centre to a corner */
} Box;

typedef struct Cull {
    double time;
    int tiles;
    int tile_size;
    int tilelet_size;
    CullTechnique technique;
    const DeepImage *heightmap;

    Blocks blocks;
    vec4s planes[PLANES];
    Box *tile_boxes;
    HeightRange *tilelet_ranges; /* tile by tile */
    int tilelets;                /* in a tile */
    GLint tile_location;
    GLint crossing_location;
} Cull;

static const Choice techniques[] = {
    [TILES_ONLY] = {"tiles", "the CPU culls tiles, and all of the others' tilelets are generated"},
    [TWO_LEVEL] = {"two-level", "the vertex shader also culls tilelets of the tiles at the edge"},
    {0},
};

static const Param params[] = {
    {PARAM(Cull, time, PARAM_REAL), .initial = 10, .min = 0, .max = FLIGHT_TIME,
     .help = "position along the flight"},
    {PARAM(Cull, tiles, PARAM_INT), .initial = 3, .min = 1, .max = 32,
     .help = "tiles a side of the terrain"},
    {PARAM(Cull, tile_size, PARAM_INT), .initial = 256, .min = 2, .max = 2048,
     .help = "quads a side of a tile"},
    {PARAM(Cull, tilelet_size, PARAM_INT), .initial = 8, .min = 1, .max = 16,
     .help = "quads a side that one point becomes"},
    {PARAM(Cull, technique, PARAM_CHOICE), .choices = techniques, .help = "what is culled"},
    TERRAIN_HEIGHTMAP_PARAM(Cull),
    {0},
};

static const char *validate(const void *state)
{
    const Cull *cull = state;

    if (cull->tile_size % cull->tilelet_size != 0)
        return "tile_size must be a multiple of tilelet_size";
    if (cull->tiles * cull->tile_size > MOST_CELLS)
        return "tiles times tile_size must be at most 4096";
    return NULL;
}

/* Most of a circle, looking down and inwards, and above the highest that a terrain can be. */
static Camera flight_camera(const Stage *stage, double time)
{
    const float angle = 0.9f + 5.2f * (float)(time / FLIGHT_TIME);
    const float heading = angle + 2.6f;
    const float altitude = TERRAIN_PEAK + 0.2f - 0.07f * sinf(angle);
    const vec3s eye = v3(0.72f * cosf(angle), altitude, 0.72f * sinf(angle));
    const CameraSpec spec = {
        .eye = eye,
        .target = glms_vec3_add(eye, v3(cosf(heading), -1.05f, sinf(heading))),
        .fov_degrees = 31,
        .near = 0.05f,
        .far = 4,
    };
    return camera_create(stage, &spec);
}

/* A square of `side` cells in a tile, whose squares are numbered row by row. */
typedef struct Square {
    int column;
    int row;
    int side;
} Square;

static Square square_of(const Cull *cull, int tile, int number, int side)
{
    const int across = cull->tile_size / side;

    return (Square){tile % cull->tiles * cull->tile_size + number % across * side,
                    tile / cull->tiles * cull->tile_size + number / across * side, side};
}

static HeightRange range_of(const Terrain *terrain, Square square)
{
    HeightRange range = {INFINITY, -INFINITY};

    for (int row = square.row; row <= square.row + square.side; row++) {
        const float *heights = terrain->heights + (size_t)row * terrain->size + square.column;

        for (int i = 0; i <= square.side; i++) {
            range.lowest = glm_min(range.lowest, heights[i]);
            range.highest = glm_max(range.highest, heights[i]);
        }
    }
    return range;
}

static Box box_of(const Cull *cull, Square square, HeightRange range)
{
    const vec3s corner = terrain_point(&cull->blocks.terrain, square.column, square.row);
    const float half_side = (float)square.side / (float)cull->blocks.size;
    const vec3s extent = v3(half_side, (range.highest - range.lowest) / 2, half_side);

    return (Box){glms_vec3_add(v3(corner.x, range.lowest, corner.z), extent), extent};
}

/* How far within the frustum a box's innermost corners are (`side` 1), or its outermost (-1). */
static float clearance(const Cull *cull, const Box *box, float side)
{
    float least = INFINITY;

    for (int i = 0; i < PLANES; i++) {
        const vec3s normal = glms_vec3(cull->planes[i]);
        const float reach = fabsf(normal.x) * box->extent.x + fabsf(normal.y) * box->extent.y +
                            fabsf(normal.z) * box->extent.z;

        least =
            glm_min(least, glms_vec3_dot(normal, box->center) + cull->planes[i].w + side * reach);
    }
    return least;
}

static bool tile_visible(const Cull *cull, int tile)
{
    return clearance(cull, &cull->tile_boxes[tile], 1) >= 0;
}

static void find_bounds(Cull *cull, Arena *arena)
{
    const Terrain *terrain = &cull->blocks.terrain;

    cull->tile_boxes = arena_alloc(arena, cull->blocks.count, sizeof(Box));
    cull->tilelet_ranges =
        arena_alloc(arena, (size_t)cull->blocks.count * cull->tilelets, sizeof(HeightRange));

    for (int tile = 0; tile < cull->blocks.count; tile++) {
        const Square whole = square_of(cull, tile, 0, cull->tile_size);

        cull->tile_boxes[tile] = box_of(cull, whole, range_of(terrain, whole));
        for (int i = 0; i < cull->tilelets; i++)
            cull->tilelet_ranges[tile * cull->tilelets + i] =
                range_of(terrain, square_of(cull, tile, i, cull->tilelet_size));
    }
}

static void bind_tilelet_ranges(const Cull *cull, Stage *stage)
{
    const TextureSpec spec = {
        .target = GL_TEXTURE_2D_ARRAY,
        .format = GL_RG32F,
        .width = cull->tile_size / cull->tilelet_size,
        .height = cull->tile_size / cull->tilelet_size,
        .layers = cull->blocks.count,
        .data = cull->tilelet_ranges,
        .data_format = GL_RG,
        .data_type = GL_FLOAT,
    };
    const Texture ranges = texture_create(stage, &spec);

    texture_bind(UNIT_RANGES, &ranges);
}

/* The triangles of the visible tiles' tilelets that reach at least `depth` into the frustum. */
static uint64_t count_triangles(const Cull *cull, float depth)
{
    uint64_t kept = 0;

    for (int tile = 0; tile < cull->blocks.count; tile++) {
        if (!tile_visible(cull, tile))
            continue;

        for (int i = 0; i < cull->tilelets; i++) {
            const Box box = box_of(cull, square_of(cull, tile, i, cull->tilelet_size),
                                   cull->tilelet_ranges[tile * cull->tilelets + i]);
            kept += clearance(cull, &box, 1) >= depth;
        }
    }
    return kept * 2 * cull->tilelet_size * cull->tilelet_size;
}

static void build_program(Cull *cull, Stage *stage, int tilelet_vertices)
{
    const ProgramSpec spec = {
        .vertex = "terrain/tilelet.vert",
        .geometry = "terrain/tilelet.geom",
        .fragment = "terrain/blocks.frag",
        .defines = {{"TWO_LEVEL", cull->technique == TWO_LEVEL},
                    {"TILELET_CELLS", cull->tilelet_size},
                    {"TILELET_VERTICES", tilelet_vertices}},
    };
    const GLuint program = blocks_program(stage, &cull->blocks, spec);

    if (!program)
        return;

    uniform_int(program, "height_ranges", UNIT_RANGES);
    uniform_vec4s(program, "planes", cull->planes, PLANES);
    cull->tile_location = glGetUniformLocation(program, "tile");
    cull->crossing_location = glGetUniformLocation(program, "tile_crosses_frustum");
}

static void setup(void *state, Stage *stage)
{
    Cull *cull = state;
    const int tilelet_vertices = 2 * (cull->tilelet_size + 1) * cull->tilelet_size;

    cull->blocks = (Blocks){
        .size = cull->tiles * cull->tile_size,
        .columns = cull->tiles,
        .rows = cull->tiles,
        .colors_per_cell = 1,
        .camera = flight_camera(stage, cull->time),
    };
    if (!require_geometry_output(stage, tilelet_vertices, 4 + 3) ||
        !blocks_create(stage, &cull->blocks, cull->heightmap))
        return;

    vertex_array_create();
    cull->tilelets = blocks_store_points(&cull->blocks, cull->tilelet_size, false);
    glms_frustum_planes(cull->blocks.camera.view_projection, cull->planes);
    find_bounds(cull, stage->arena);

    /* The useful work, which is the same for both techniques. */
    stage->work = (Work){"triangles in view", (double)count_triangles(cull, 0)};

    blocks_upload(stage, &cull->blocks);
    if (cull->technique == TWO_LEVEL)
        bind_tilelet_ranges(cull, stage);
    build_program(cull, stage, tilelet_vertices);
    glEnable(GL_DEPTH_TEST);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Cull *cull = state;
    (void)number;

    screen_begin(stage);
    for (int tile = 0; tile < cull->blocks.count; tile++) {
        if (!tile_visible(cull, tile))
            continue;

        if (cull->technique == TWO_LEVEL)
            glUniform1i(cull->crossing_location, clearance(cull, &cull->tile_boxes[tile], -1) < 0);
        glUniform1i(cull->tile_location, tile);
        glDrawArrays(GL_POINTS, 0, cull->tilelets);
    }
}

static void check_triangles(const Cull *cull, Stage *stage, const Evidence *evidence)
{
    /* Rounding decides on a tilelet that only just touches the frustum. */
    const float doubt = 1e-5f;
    const bool culled = cull->technique == TWO_LEVEL;
    const uint64_t least = count_triangles(cull, culled ? doubt : -INFINITY);
    const uint64_t most = culled ? count_triangles(cull, -doubt) : least;
    const uint64_t drawn = evidence->primitives_counted ? evidence->primitives : most;
    int tiles = 0;

    if (drawn < least || drawn > most)
        stage_fail(stage, STATUS_WRONG,
                   "%" PRIu64 " triangles were drawn, not %" PRIu64 " to %" PRIu64, drawn, least,
                   most);

    for (int tile = 0; tile < cull->blocks.count; tile++)
        tiles += tile_visible(cull, tile);
    stage_metric(stage, "triangles", (double)drawn);
    stage_metric(stage, "tiles", tiles);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Cull *cull = state;

    check_triangles(cull, stage, evidence);

    /* The reference culls nothing, so it also shows whatever was culled by mistake. */
    const Reference reference =
        expect_ground(stage, &(GroundScene){&cull->blocks, 1}, evidence->depth);
    expect_ground_colors(stage, &cull->blocks, &reference, evidence);
}

const Workload terrain_cull_workload = {
    .name = "terrain-cull",
    .summary = "A flight over a tiled terrain, culled on the CPU alone or on the GPU as well",
    .needs = "an array layer a tile; geometry shader output of 2n(n + 1) vertices of 7 components, "
             "where n is `tilelet_size`",
    .proof = "triangle count against culling on the CPU; depth and colour against the CPU "
             "rasteriser, which culls nothing; no pixel in a crack",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Cull),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
};
