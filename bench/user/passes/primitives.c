#include "bench/user/passes/primitives.h"

#include "base/text.h"
#include "bench/gl/features.h"
#include "bench/scene/adjacency.h"
#include "bench/scene/teapot.h"
#include "bench/user/inputs/attributes.h"
#include "bench/user/passes/indexed_store.h"

#include <string.h>

enum {
    CONTROL_POINTS = 16
};

static const int patch_vertices[] = {
    [PATCH_POINT] = 1,     [PATCH_EDGE] = 2,      [PATCH_TRIANGLE] = 3,
    [PATCH_QUAD_ROWS] = 4, [PATCH_QUAD_RING] = 4, [PATCH_BICUBIC] = CONTROL_POINTS,
};

typedef struct Indices {
    uint32_t *items;
    int count;
} Indices;

static Indices each_vertex(Arena *arena, const Mesh *mesh)
{
    const Indices all = {arena_alloc(arena, mesh->vertex_count, sizeof(uint32_t)),
                         mesh->vertex_count};

    for (int i = 0; i < all.count; i++)
        all.items[i] = i;
    return all;
}

/* An edge that two triangles share is drawn once. */
static Indices edges_of(Arena *arena, const Mesh *mesh)
{
    if (mesh->triangle_count == 0)
        return (Indices){mesh->indices, 2 * mesh->line_count};

    const int *opposite = mesh_opposite_edges(arena, mesh);
    Indices ends = {arena_alloc(arena, mesh->triangle_count, 6 * sizeof(uint32_t))};

    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (opposite[edge] > edge)
            continue;
        ends.items[ends.count++] = mesh->indices[edge];
        ends.items[ends.count++] = mesh->indices[edge / 3 * 3 + (edge + 1) % 3];
    }
    return ends;
}

/* Each quad is a pair of triangles, as mesh_from_surface makes them. */
static Indices quads_of(Arena *arena, const Mesh *mesh, bool ring)
{
    const Indices corners = {arena_alloc(arena, mesh->triangle_count, 2 * sizeof(uint32_t)),
                             mesh->triangle_count / 2 * 4};

    for (int quad = 0; quad < corners.count / 4; quad++) {
        const uint32_t *pair = mesh->indices + 6 * (size_t)quad;
        const uint32_t order[] = {pair[0], pair[1], pair[ring ? 5 : 2], pair[ring ? 2 : 5]};

        memcpy(corners.items + 4 * (size_t)quad, order, sizeof order);
    }
    return corners;
}

static Mesh control_points(Arena *arena)
{
    const Patch *patches = teapot_patches(arena);
    const Mesh mesh = mesh_create(arena, CONTROL_POINTS * TEAPOT_PATCHES, 0);

    for (int i = 0; i < mesh.vertex_count; i++) {
        const int row = i / 4 % 4;
        const int column = i % 4;
        const vec3s point = patches[i / CONTROL_POINTS].points[row][column];

        mesh.vertices[i] =
            (Vertex){point, glms_vec3_normalize(point), v2((float)column / 3, (float)row / 3)};
    }
    return mesh;
}

static void upload(Model *model, GLenum mode, Indices indices, int vertices_each)
{
    model->stored = (GpuMesh){vertex_array_create(), mode, indices.count};
    model->indexed = indices.items != NULL;
    model->vertices_each = vertices_each;
    model->primitive_count =
        mode == GL_TRIANGLE_STRIP ? indices.count - 2 : indices.count / vertices_each;
    if (model->mesh.vertex_count == 0)
        return;

    buffer_create(GL_ARRAY_BUFFER, model->mesh.vertex_count * sizeof(Vertex), model->mesh.vertices,
                  GL_STATIC_DRAW);
    if (indices.items)
        buffer_create(GL_ELEMENT_ARRAY_BUFFER, indices.count * sizeof *indices.items, indices.items,
                      GL_STATIC_DRAW);
}

static GLint property(const UserProgram *program, GLenum name)
{
    GLint value = 0;

    glGetProgramiv(program->name, name, &value);
    return value;
}

/* No shader declares how many vertices it takes. Most put out as many. */
static PatchShape guess_patch(Stage *stage, const UserProgram *program)
{
    const GLint domain = property(program, GL_TESS_GEN_MODE);
    const int vertices = program->codes[SHADER_CONTROL]
                             ? property(program, GL_TESS_CONTROL_OUTPUT_VERTICES)
                         : domain == GL_TRIANGLES ? 3
                         : domain == GL_QUADS     ? 4
                                                  : 2;

    /* One that puts out a single vertex for a triangle has packed the three into it. */
    if (domain == GL_TRIANGLES)
        return PATCH_TRIANGLE;
    if (vertices == 4)
        stage_warn(stage, "a patch's corners go row by row, as a guess; confirm it with --set "
                          "patch=quad-rows, or use patch=quad-ring if they go round it");

    for (PatchShape shape = PATCH_POINT; shape <= PATCH_BICUBIC; shape++) {
        if (patch_vertices[shape] == vertices)
            return shape;
    }
    stage_fail(stage, STATUS_ERROR, "say what patches the control shader takes, with patch=...");
    return PATCH_TRIANGLE;
}

static void upload_patches(Stage *stage, Model *model, const UserProgram *program,
                           const Settings *settings)
{
    const PatchShape shape = settings->patch ? settings->patch : guess_patch(stage, program);
    const bool quads = shape == PATCH_QUAD_ROWS || shape == PATCH_QUAD_RING;
    const GLfloat level = (GLfloat)settings->tess_level;
    const Mesh *mesh = &model->mesh;

    if (shape == PATCH_BICUBIC && !settings->vertices &&
        (settings->mesh || settings->draw != DRAW_TEAPOT))
        stage_fail(stage, STATUS_ERROR, "patches of 16 vertices are those of draw=teapot");
    if (quads && settings->mesh)
        stage_fail(stage, STATUS_ERROR, "a mesh from a file has triangles, and no quads");
    if (model->fullscreen && shape != PATCH_TRIANGLE)
        stage_fail(stage, STATUS_ERROR, "draw=fullscreen is one triangle; use draw=grid or a mesh");
    if (!stage_ok(stage))
        return;

    if (shape == PATCH_BICUBIC && !settings->vertices)
        model->mesh = control_points(stage->arena);

    const Indices indices = settings->vertices ? (Indices){NULL, settings->vertices}
                            : quads ? quads_of(stage->arena, mesh, shape == PATCH_QUAD_RING)
                            : shape == PATCH_EDGE ? edges_of(stage->arena, mesh)
                            : shape == PATCH_TRIANGLE
                                ? (Indices){mesh->indices, 3 * mesh->triangle_count}
                                : each_vertex(stage->arena, mesh);

    upload(model, GL_PATCHES, indices, patch_vertices[shape]);
    glPatchParameteri(GL_PATCH_VERTICES, patch_vertices[shape]);
    if (!has_feature(FEATURE_DEFAULT_PATCH_LEVELS))
        return;
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (GLfloat[]){level, level, level, level});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (GLfloat[]){level, level});
}

static int vertices_of(GLenum mode)
{
    switch (mode) {
    case GL_POINTS:
        return 1;
    case GL_LINES:
        return 2;
    case GL_LINES_ADJACENCY:
        return 4;
    case GL_TRIANGLES_ADJACENCY:
        return 6;
    default:
        return 3;
    }
}

static GLenum mode_of(const Model *model, const UserProgram *program, const Settings *settings)
{
    static const GLenum modes[] = {[PRIMITIVE_POINTS] = GL_POINTS,
                                   [PRIMITIVE_LINES] = GL_LINES,
                                   [PRIMITIVE_TRIANGLES] = GL_TRIANGLES,
                                   [PRIMITIVE_TRIANGLE_STRIP] = GL_TRIANGLE_STRIP};
    const Mesh *mesh = &model->mesh;

    if (settings->primitive != PRIMITIVE_AUTO)
        return modes[settings->primitive];
    if (program->codes[SHADER_GEOMETRY])
        return (GLenum)property(program, GL_GEOMETRY_INPUT_TYPE);
    if (settings->draw == DRAW_POINTS)
        return GL_POINTS;
    if (settings->mesh && mesh->triangle_count == 0)
        return mesh->line_count > 0 ? GL_LINES : GL_POINTS;
    return GL_TRIANGLES;
}

/* Says why the model cannot be drawn as these primitives, or returns NULL. */
static const char *mismatch(const Model *model, const UserProgram *program,
                            const Settings *settings, GLenum mode)
{
    const bool amplifies = program->codes[SHADER_GEOMETRY] != NULL;

    if (amplifies &&
        vertices_of(mode) != vertices_of((GLenum)property(program, GL_GEOMETRY_INPUT_TYPE)))
        return "the geometry shader does not take what primitive says";
    if (settings->vertices)
        return NULL;
    if (mode == GL_LINES_ADJACENCY)
        return "the geometry shader takes lines_adjacency, which no model gives; points, lines, "
               "triangles and triangles_adjacency can be had";
    if (settings->draw == DRAW_POINTS && mode != GL_POINTS)
        return amplifies ? "the geometry shader does not take points, which are all that "
                           "draw=points gives; use draw=grid"
                         : "draw=points gives only points; give vertices, or use draw=grid";
    if (model->fullscreen && mode != GL_TRIANGLES)
        return amplifies
                   ? "the geometry shader does not take triangles, and draw=fullscreen is one "
                     "triangle; give vertices, or use draw=grid or a mesh"
                   : "draw=fullscreen is one triangle; give vertices, or use draw=grid or a mesh";
    return NULL;
}

static void upload_plain(Stage *stage, Model *model, const UserProgram *program,
                         const Settings *settings, const Stores *stores)
{
    const Mesh *mesh = &model->mesh;
    const GLenum mode = mode_of(model, program, settings);
    const bool may_count = mode == GL_POINTS && !settings->vertices && !settings->mesh &&
                           settings->draw == DRAW_POINTS &&
                           !attributes_need_model(stage->arena, program, settings->data);
    const IndexedStore indexed = indexed_store(stage->arena, program->codes[SHADER_VERTEX], stores);
    const Store *store = may_count ? indexed.store : NULL;
    const char *reason = mismatch(model, program, settings, mode);

    if (store) {
        model->mesh = (Mesh){0};
        model->origin = arena_printf(stage->arena, "one for each element of %s", store->name);
    }

    const int vertices = settings->vertices ? settings->vertices : mesh->vertex_count;
    if (indexed.store && indexed.is_direct && (size_t)vertices > indexed.store->array_length)
        stage_warn(stage, "%s has %zu elements, and gl_VertexID reads it for %d vertices",
                   indexed.store->name, indexed.store->array_length, vertices);

    if (reason)
        stage_fail(stage, STATUS_ERROR, "%s", reason);
    else if (store || settings->vertices)
        upload(model, mode, (Indices){NULL, store ? (int)store->array_length : settings->vertices},
               vertices_of(mode));
    else if (mode == GL_POINTS)
        upload(model, mode, (Indices){NULL, mesh->vertex_count}, 1);
    else if (mode == GL_LINES)
        upload(model, mode, edges_of(stage->arena, mesh), 2);
    else if (mode == GL_TRIANGLES_ADJACENCY)
        upload(model, mode, (Indices){mesh_adjacency(stage->arena, mesh), 6 * mesh->triangle_count},
               6);
    else
        upload(model, mode, (Indices){mesh->indices, 3 * mesh->triangle_count}, 3);
}

static void verify_counts(Stage *stage, const Model *model, const UserProgram *program,
                          const Settings *settings)
{
    const int count = model->stored.index_count;
    const bool is_strip = model->stored.mode == GL_TRIANGLE_STRIP;

    if (settings->vertices && (is_strip ? count < 3 : count % model->vertices_each != 0))
        stage_fail(stage, STATUS_ERROR, "vertices=%d gives no whole number of %s", count,
                   model_unit(model));
    if (count == 0)
        stage_fail(stage, STATUS_ERROR, "the mesh has no %s, but only %s", model_unit(model),
                   model->mesh.line_count ? "lines" : "points");
    if (model->mesh.vertex_count > 0 && !model->fullscreen &&
        !attributes_need_model(stage->arena, program, settings->data))
        stage_warn(
            stage,
            "the vertex shader reads nothing of %s, which only gives it a number of vertices; "
            "say what it draws, as with --set vertices=4 --set primitive=triangle-strip",
            model->origin);
}

void primitives_upload(Stage *stage, Model *model, const UserProgram *program,
                       const Settings *settings, const Stores *stores)
{
    if (program->codes[SHADER_EVALUATION])
        upload_patches(stage, model, program, settings);
    else
        upload_plain(stage, model, program, settings, stores);

    if (stage_ok(stage))
        verify_counts(stage, model, program, settings);
    if (stage_ok(stage))
        attributes_apply(stage, program, model, settings->data);
}
