#include "bench/user/passes/model.h"

#include "base/text.h"
#include "bench/gl/features.h"
#include "bench/scene/teapot.h"
#include "bench/scene/terrain.h"

#include <string.h>

enum {
    MOST_REFERENCE_PRIMITIVES = 1 << 24,
    LEAST_COVERED_PROBES = 400
};

/* One triangle, since two would shade the pixels along their diagonal twice. */
static Mesh fullscreen_mesh(Arena *arena)
{
    const Mesh mesh = mesh_create(arena, 3, 1);

    for (int i = 0; i < 3; i++) {
        const vec2s uv = v2(i == 1 ? 2 : 0, i == 2 ? 2 : 0);
        mesh.vertices[i] = (Vertex){v3(2 * uv.x - 1, 2 * uv.y - 1, 0), v3(0, 0, 1), uv};
        mesh.indices[i] = i;
    }
    return mesh;
}

static vec3s ground_point(float u, float v, const void *terrain)
{
    const float x = 2 * u - 1;
    const float z = 1 - 2 * v;
    return v3(x, terrain_height(terrain, x, z), z);
}

static Mesh closed_mesh(Arena *arena, Draw draw, int triangles)
{
    switch (draw) {
    case DRAW_SPHERE:
        return mesh_sphere(arena, triangles);
    case DRAW_TORUS:
        return mesh_torus(arena, triangles);
    case DRAW_KNOT:
        return mesh_knot(arena, triangles);
    default:
        return mesh_teapot(arena, triangles);
    }
}

Model model_fullscreen(Arena *arena, int instances)
{
    const mat4s identity = glms_mat4_identity();

    return (Model){
        .fullscreen = true,
        .instances = instances,
        .origin = "draw=fullscreen",
        .mesh = fullscreen_mesh(arena),
        .camera = {v3(0, 0, 1), 0.1f, 100, identity, identity, identity},
        .columns = 1,
    };
}

static const char *mesh_origin(Arena *arena, const Mesh *mesh)
{
    return mesh->left_out > 0
               ? arena_printf(arena, "the mesh, without its %d lines or points", mesh->left_out)
               : "the mesh";
}

Model model_create(Stage *stage, const Settings *settings)
{
    const Draw draw = settings->draw;
    const int size = settings->size;
    const bool ground = !settings->mesh && (draw == DRAW_GRID || draw == DRAW_POINTS);
    Model model = {.instances = settings->instances,
                   .columns = (int)ceil(sqrt(settings->instances))};

    if (settings->heightmap && !ground)
        stage_fail(stage, STATUS_ERROR, "a heightmap is for draw=grid or draw=points");
    if (settings->vertices && settings->mesh)
        stage_fail(stage, STATUS_ERROR,
                   "vertices stands in place of a mesh, so give only one of them");
    if (draw == DRAW_FULLSCREEN && !settings->mesh && !settings->vertices)
        return model_fullscreen(stage->arena, settings->instances);

    model.origin = settings->mesh
                       ? mesh_origin(stage->arena, settings->mesh)
                       : arena_printf(stage->arena, "the %s of size %d",
                                      ground ? "terrain" : settings_draw_name(draw), size);
    if (settings->vertices) {
        model.origin = "the vertex shader's own";
        model.camera =
            ground ? terrain_camera(stage) : camera_framing(stage, v3(0, 0.6f, 0.8f), 1.05f);
    } else if (ground) {
        const Terrain terrain = terrain_create(stage->arena, size, settings->heightmap);
        model.mesh = mesh_from_surface(stage->arena, size - 1, size - 1, ground_point, &terrain);
        model.camera = terrain_camera(stage);
        model.row_axis = v3(0, 0, 1);
    } else {
        model.mesh =
            settings->mesh ? *settings->mesh : closed_mesh(stage->arena, draw, 2 * size * size);
        model.camera = camera_framing(stage, v3(0, 0.6f, 0.8f), 1.05f);
        model.row_axis = v3(0, -0.8f, 0.6f);
    }
    return model;
}

const char *model_unit(const Model *model)
{
    const GLenum mode = model->stored.mode;

    if (mode == GL_LINES || mode == GL_LINES_ADJACENCY)
        return "lines";
    return mode == GL_POINTS ? "points" : mode == GL_PATCHES ? "patches" : "triangles";
}

const char *model_describe(Arena *arena, const Model *model)
{
    const char *all = digits_grouped(arena, (int64_t)model->primitive_count * model->instances);
    const char *many = model_unit(model);
    const int ending = !text_equal(all, "1") ? 0 : model->stored.mode == GL_PATCHES ? 2 : 1;
    const char *unit = arena_printf(arena, "%.*s", (int)strlen(many) - ending, many);

    if (model->instances == 1)
        return arena_printf(arena, "%s %s (%s)", all, unit, model->origin);
    return arena_printf(arena, "%s %s (%s instances of %s: %s)", all, unit,
                        digits_grouped(arena, model->instances),
                        digits_grouped(arena, model->primitive_count), model->origin);
}

void model_draw(const Model *model)
{
    if (model->indexed) {
        mesh_draw_instanced(&model->stored, model->instances);
    } else {
        glBindVertexArray(model->stored.vertex_array);
        glDrawArraysInstanced(model->stored.mode, 0, model->stored.index_count, model->instances);
    }
}

static GLuint64 count_submitted(const Model *model)
{
    GLuint query = 0;
    GLuint64 submitted = 0;

    glGenQueries(1, &query);
    glBeginQuery(GL_VERTICES_SUBMITTED_ARB, query);
    model_draw(model);
    glEndQuery(GL_VERTICES_SUBMITTED_ARB);
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &submitted);
    return submitted;
}

/* Of a triangle with adjacency, GL lets a driver count all six vertices or only its own three. */
static bool omits_adjacent_vertices(const Model *model)
{
    Model triangle = *model;

    triangle.instances = 1;
    triangle.stored.index_count = 6;
    return count_submitted(&triangle) == 3;
}

/* Vertices are counted, since softpipe miscounts the primitives of an indexed draw. */
void model_check_submitted(Stage *stage, const Model *model)
{
    double expected = (double)model->stored.index_count * model->instances;
    GLint counter_bits = 0;

    if (has_feature(FEATURE_PIPELINE_STATISTICS))
        glGetQueryiv(GL_VERTICES_SUBMITTED_ARB, GL_QUERY_COUNTER_BITS, &counter_bits);
    if (expected >= ldexp(1, counter_bits))
        return;

    if (model->stored.mode == GL_LINES_ADJACENCY)
        expected /= 2;
    if (model->stored.mode == GL_TRIANGLES_ADJACENCY && omits_adjacent_vertices(model))
        expected /= 2;

    const GLuint64 submitted = count_submitted(model);
    if ((double)submitted < expected)
        stage_fail(stage, STATUS_WRONG, "%.0f vertices were submitted, not %.0f", (double)submitted,
                   expected);
}

/* As built_in.vert places it. */
static vec3s placed(const Model *model, int instance, vec3s position)
{
    const int columns = model->columns;
    const int row = instance / columns;

    position.x += (float)(2 * (instance % columns) + 1 - columns);
    position = vec3_along(position, model->row_axis, (float)(2 * row + 1 - columns));
    return glms_vec3_divs(position, (float)columns);
}

static void draw_reference(Reference *reference, const Model *model, int instance, vec4s *projected)
{
    const Mesh *mesh = &model->mesh;
    const bool points = model->stored.mode == GL_POINTS;

    for (int i = 0; i < mesh->vertex_count; i++) {
        projected[i] =
            reference_project(reference, placed(model, instance, mesh->vertices[i].position));
        if (points)
            reference_projected_point(reference, projected[i]);
    }

    for (int i = 0; !points && i < mesh->triangle_count; i++) {
        const uint32_t *index = mesh->indices + 3 * (size_t)i;
        reference_projected_triangle(reference, projected[index[0]], projected[index[1]],
                                     projected[index[2]]);
    }
}

/* A point that is rounded into the next pixel may be hidden there, so a nearer depth will do. */
static bool point_is_drawn(const Reference *reference, const Probe *probe, const float *depth)
{
    const float farthest = 1.003f * camera_distance(&reference->camera, probe->depth);

    for (int y = probe->y - 1; y <= probe->y + 1; y++) {
        for (int x = probe->x - 1; x <= probe->x + 1; x++) {
            if (x >= 0 && y >= 0 && x < reference->width && y < reference->height &&
                camera_distance(&reference->camera, depth[y * reference->width + x]) <= farthest)
                return true;
        }
    }
    return false;
}

static void expect_points(Stage *stage, const Reference *reference, const float *depth)
{
    Tally tally = {0};

    for (int i = 0; i < reference->count; i++) {
        if (reference->probes[i].covered)
            tally_add(&tally, point_is_drawn(reference, &reference->probes[i], depth));
    }
    expect_tally(stage, "probed points", tally, 0.02);
}

void model_check_depth(Stage *stage, const Model *model, const float *depth)
{
    if ((double)model->primitive_count * model->instances > MOST_REFERENCE_PRIMITIVES ||
        model->stored.mode == GL_LINES)
        return;

    Reference reference =
        reference_create(stage->arena, &model->camera, stage->width, stage->height);
    vec4s *projected = arena_alloc(stage->arena, model->mesh.vertex_count, sizeof *projected);
    int covered = 0;

    for (int instance = 0; instance < model->instances; instance++)
        draw_reference(&reference, model, instance, projected);

    for (int i = 0; i < reference.count; i++)
        covered += reference.probes[i].covered;
    if (covered < LEAST_COVERED_PROBES)
        return;

    if (model->stored.mode == GL_POINTS)
        expect_points(stage, &reference, depth);
    else
        expect_depth(stage, &reference, depth);
}
