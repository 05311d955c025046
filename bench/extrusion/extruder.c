#include "bench/extrusion/extruder.h"

#include "bench/check/expect.h"
#include "bench/gl/program.h"
#include "bench/scene/adjacency.h"

const Choice extrude_techniques[] = {
    [EXTRUDE_IN_SHADER] = {"geometry-shader", "from triangles with adjacency"},
    [EXTRUDE_ON_CPU] = {"cpu", "from stored planes and edges; only indices are uploaded"},
    {0},
};

static void upload_doubled(Extruder *extruder, Arena *scratch, const Mesh *mesh)
{
    const int count = 2 * mesh->vertex_count;
    Vertex *doubled = arena_alloc(scratch, count, sizeof *doubled);

    for (int i = 0; i < count; i++)
        doubled[i] = mesh->vertices[i / 2];

    extruder->source.vertex_array = vertex_array_create();
    buffer_create(GL_ARRAY_BUFFER, count * sizeof *doubled, doubled, GL_STATIC_DRAW);
    attributes_of_vertex();
    extruder->index_buffer = buffer_create(GL_ELEMENT_ARRAY_BUFFER, 0, NULL, GL_STREAM_DRAW);
}

Extruder extruder_create(Stage *stage, const Mesh *mesh, const ExtruderSpec *spec)
{
    const bool in_shader = spec->technique == EXTRUDE_IN_SHADER;
    const ProgramSpec program = {
        .vertex = spec->vertex,
        .geometry = in_shader ? "extrusion/extrude.geom" : NULL,
        .fragment = spec->fragment,
        .defines = {{"IN_SHADER", in_shader}, {"CAPS", spec->caps}},
    };
    Extruder extruder = {
        .spec = *spec,
        .contour = contour_create(stage->arena, mesh),
        .program = program_build(stage, &program),
    };
    Arena scratch = {0};

    extruder.indices = contour_index_room(stage->arena, &extruder.contour);
    uniform_vec4s(extruder.program, "viewpoint", &spec->viewpoint, 1);
    if (in_shader)
        extruder.source = mesh_upload_adjacency(mesh, mesh_adjacency(&scratch, mesh));
    else
        upload_doubled(&extruder, &scratch, mesh);
    arena_free(&scratch);

    stage->work = (Work){"triangles", mesh->triangle_count};
    stage->cpu_bound = !in_shader;
    return extruder;
}

int extruder_build(const Extruder *extruder)
{
    contour_classify(&extruder->contour, extruder->spec.viewpoint);

    uint32_t *end = contour_write_sides(&extruder->contour, extruder->indices);
    if (extruder->spec.caps)
        end = contour_write_caps(&extruder->contour, end);
    return (int)(end - extruder->indices) / 3;
}

void extruder_draw(const Extruder *extruder)
{
    glUseProgram(extruder->program);
    if (extruder->spec.technique == EXTRUDE_IN_SHADER) {
        mesh_draw(&extruder->source);
        return;
    }

    const int index_count = 3 * extruder_build(extruder);
    glBindVertexArray(extruder->source.vertex_array);
    buffer_stream(GL_ELEMENT_ARRAY_BUFFER, extruder->index_buffer, index_count * sizeof(uint32_t),
                  extruder->indices);
    glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}

void expect_extruded(Stage *stage, const Evidence *evidence, int extruded, int others)
{
    /* Rounding may turn a triangle that is seen edge-on, which moves up to three quads and two
     * caps. */
    const double tolerance = 8 + 0.002 * extruded;

    stage_metric(stage, "extruded_triangles", extruded);
    expect_primitives_near(stage, evidence, extruded + others, tolerance);
}
