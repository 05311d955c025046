#include "bench/user/subject.h"

#include "bench/scene/adjacency.h"
#include "bench/scene/teapot.h"
#include "bench/scene/terrain.h"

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

Subject subject_create(Stage *stage, Draw draw, int size, int instances, const DeepImage *heightmap)
{
    Subject subject = {.draw = draw, .instances = instances, .columns = (int)ceil(sqrt(instances))};

    if (draw == DRAW_FULLSCREEN) {
        const mat4s identity = glms_mat4_identity();
        subject.mesh = fullscreen_mesh(stage->arena);
        subject.camera = (Camera){v3(0, 0, 1), .view = identity, .projection = identity,
                                  .view_projection = identity};
        subject.columns = 1;
    } else if (draw == DRAW_GRID || draw == DRAW_POINTS) {
        const Terrain terrain = terrain_create(stage->arena, size, heightmap);
        subject.mesh = mesh_from_surface(stage->arena, size - 1, size - 1, ground_point, &terrain);
        subject.camera = terrain_camera(stage);
        subject.row_axis = v3(0, 0, 1);
    } else {
        subject.mesh = closed_mesh(stage->arena, draw, 2 * size * size);
        subject.camera = camera_framing(stage, v3(0, 0.6f, 0.8f), 1.05f);
        subject.row_axis = v3(0, -0.8f, 0.6f);
    }
    return subject;
}

/* An edge that two triangles share is drawn once. */
static GpuMesh upload_edges(Arena *arena, const Mesh *mesh)
{
    const int *opposite = mesh_opposite_edges(arena, mesh);
    uint32_t *ends = arena_alloc(arena, mesh->triangle_count, 6 * sizeof *ends);
    GpuMesh edges = {mesh_upload(mesh).vertex_array, GL_LINES, 0};

    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (opposite[edge] > edge)
            continue;
        ends[edges.index_count++] = mesh->indices[edge];
        ends[edges.index_count++] = mesh->indices[edge / 3 * 3 + (edge + 1) % 3];
    }

    buffer_create(GL_ELEMENT_ARRAY_BUFFER, edges.index_count * sizeof *ends, ends, GL_STATIC_DRAW);
    return edges;
}

/* Says why a geometry shader cannot be given these primitives, or returns NULL. */
static const char *mismatch(Draw draw, GLenum input)
{
    if (input == GL_LINES_ADJACENCY)
        return "takes lines_adjacency, which no draw gives; points, lines, triangles and "
               "triangles_adjacency can be had";
    if (draw == DRAW_POINTS && input != GL_POINTS)
        return "does not take points, which are all that draw=points gives; use draw=grid";
    if (draw == DRAW_FULLSCREEN && input != GL_TRIANGLES)
        return "does not take triangles, and draw=fullscreen is one triangle; use draw=grid or a "
               "mesh";
    return NULL;
}

void subject_upload(Stage *stage, Subject *subject, const GLenum *input)
{
    const Mesh *mesh = &subject->mesh;
    const GLenum mode = input ? *input : subject->draw == DRAW_POINTS ? GL_POINTS : GL_TRIANGLES;
    const char *reason = mismatch(subject->draw, mode);

    if (reason) {
        stage_fail(stage, STATUS_ERROR, "the geometry shader %s", reason);
    } else if (mode == GL_LINES) {
        subject->stored = upload_edges(stage->arena, mesh);
        subject->primitive_count = subject->stored.index_count / 2;
    } else if (mode == GL_TRIANGLES_ADJACENCY) {
        subject->stored = mesh_upload_adjacency(mesh, mesh_adjacency(stage->arena, mesh));
        subject->primitive_count = mesh->triangle_count;
    } else {
        subject->stored = mesh_upload(mesh);
        subject->stored.mode = mode;
        subject->primitive_count = mode == GL_POINTS ? mesh->vertex_count : mesh->triangle_count;
    }
}

void subject_draw(const Subject *subject)
{
    if (subject->stored.mode == GL_POINTS)
        glDrawArraysInstanced(GL_POINTS, 0, subject->primitive_count, subject->instances);
    else
        mesh_draw_instanced(&subject->stored, subject->instances);
}

static GLuint64 count_submitted(const Subject *subject)
{
    GLuint query = 0;
    GLuint64 submitted = 0;

    glGenQueries(1, &query);
    glBeginQuery(GL_VERTICES_SUBMITTED_ARB, query);
    subject_draw(subject);
    glEndQuery(GL_VERTICES_SUBMITTED_ARB);
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &submitted);
    return submitted;
}

/* Of a triangle with adjacency, GL lets a driver count all six vertices or only its own three. */
static bool omits_adjacent_vertices(const Subject *subject)
{
    Subject triangle = *subject;

    triangle.instances = 1;
    triangle.stored.index_count = 6;
    return count_submitted(&triangle) == 3;
}

/* Vertices are counted, since softpipe miscounts the primitives of an indexed draw. */
void subject_check_submitted(Stage *stage, const Subject *subject)
{
    const bool points = subject->stored.mode == GL_POINTS;
    const int vertices = points ? subject->primitive_count : subject->stored.index_count;
    double expected = (double)vertices * subject->instances;
    GLint counter_bits = 0;

    if (epoxy_has_gl_extension("GL_ARB_pipeline_statistics_query"))
        glGetQueryiv(GL_VERTICES_SUBMITTED_ARB, GL_QUERY_COUNTER_BITS, &counter_bits);
    if (expected >= ldexp(1, counter_bits))
        return;

    if (subject->stored.mode == GL_TRIANGLES_ADJACENCY && omits_adjacent_vertices(subject))
        expected /= 2;

    const GLuint64 submitted = count_submitted(subject);
    if ((double)submitted < expected)
        stage_fail(stage, STATUS_WRONG, "%.0f vertices were submitted, not %.0f", (double)submitted,
                   expected);
}

/* As shader.vert places it. */
static vec3s placed(const Subject *subject, int instance, vec3s position)
{
    const int columns = subject->columns;
    const int row = instance / columns;

    position.x += (float)(2 * (instance % columns) + 1 - columns);
    position = vec3_along(position, subject->row_axis, (float)(2 * row + 1 - columns));
    return glms_vec3_divs(position, (float)columns);
}

static void draw_reference(Reference *reference, const Subject *subject, int instance,
                           vec4s *projected)
{
    const Mesh *mesh = &subject->mesh;
    const bool points = subject->stored.mode == GL_POINTS;

    for (int i = 0; i < mesh->vertex_count; i++) {
        projected[i] =
            reference_project(reference, placed(subject, instance, mesh->vertices[i].position));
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

void subject_check_depth(Stage *stage, const Subject *subject, const float *depth)
{
    if ((double)subject->primitive_count * subject->instances > MOST_REFERENCE_PRIMITIVES)
        return;

    Reference reference =
        reference_create(stage->arena, &subject->camera, stage->width, stage->height);
    vec4s *projected = arena_alloc(stage->arena, subject->mesh.vertex_count, sizeof *projected);
    int covered = 0;

    for (int instance = 0; instance < subject->instances; instance++)
        draw_reference(&reference, subject, instance, projected);

    for (int i = 0; i < reference.count; i++)
        covered += reference.probes[i].covered;
    if (covered < LEAST_COVERED_PROBES)
        return;

    if (subject->stored.mode == GL_POINTS)
        expect_points(stage, &reference, depth);
    else
        expect_depth(stage, &reference, depth);
}
