#include "bench/user/inputs/attributes.h"

#include "bench/gl/buffer.h"
#include "bench/user/dialects/feeds.h"
#include "bench/user/dialects/legacy.h"
#include "bench/user/inputs/data.h"

#include <stdlib.h>

enum {
    NAME_BYTES = 256,
    DOCUMENTED_LOCATIONS = 3
};

typedef struct Input {
    const char *name;
    GLint location;
    int components; /* 0 unless it is a float or a vector of them */
    Feed feed;
    const ValueType *type; /* NULL for an array */
    const Member *data;    /* in place of a feed; may be NULL */
} Input;

/* What a Vertex lacks. */
typedef struct Extra {
    vec3s color;
    vec3s tangent;
    vec3s bitangent;
} Extra;

static Input describe(Arena *arena, const UserProgram *program, GLuint index, Family data)
{
    char name[NAME_BYTES] = "";
    GLint elements = 0;
    GLenum type = 0;

    glGetActiveAttrib(program->name, index, NAME_BYTES, NULL, &elements, &type, name);
    Input input = {legacy_original(arena, name), glGetAttribLocation(program->name, name)};

    if (elements == 1 && (type == GL_FLOAT || (type >= GL_FLOAT_VEC2 && type <= GL_FLOAT_VEC4)))
        input.components = type == GL_FLOAT ? 1 : 2 + (int)(type - GL_FLOAT_VEC2);

    const Member *given = family_find(program->sources.feed, program->sources.pass, input.name);
    input.feed = given ? (Feed)given->choice : feed_of_attribute(input.name);
    input.type = elements == 1 ? value_type(type) : NULL;
    input.data = family_find(data, program->sources.pass, input.name);
    return input;
}

static int by_location(const void *first, const void *second)
{
    return ((const Input *)first)->location - ((const Input *)second)->location;
}

/* For an input of unknown name. `taken` has a bit for each feed that another input gets. */
static Feed guess(Stage *stage, const UserProgram *program, const Input *input, unsigned taken)
{
    const bool placed =
        declared_as(declarations_find(program->declarations, input->name), "location");
    const bool at_documented = placed && input->location < DOCUMENTED_LOCATIONS;
    const Feed by_place = at_documented ? (Feed)input->location : FEED_NONE;
    Feed feed = by_place;

    if (input->components >= 2 && !(taken & 1U << FEED_POSITION))
        feed = FEED_POSITION;
    else if (input->components == 2)
        feed = FEED_UV;
    else if (input->components == 3 && !(taken & 1U << FEED_NORMAL))
        feed = FEED_NORMAL;

    const int natural = feed == FEED_UV ? 2 : 3;
    const bool certain = feed == FEED_POSITION ? !placed || input->location == 0
                                               : feed == by_place && input->components == natural;
    if (feed != FEED_NONE && (!certain || taken & 1U << feed))
        stage_warn(stage, "the input %s gets the %s, as a guess; confirm it with --set feed.%s=%s",
                   input->name, feed_choices[feed].name, input->name, feed_choices[feed].name);
    return feed;
}

static Extra *make_extras(Arena *arena, const Mesh *mesh)
{
    Extra *extras = arena_alloc(arena, mesh->vertex_count, sizeof *extras);

    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *index = mesh->indices + 3 * (size_t)i;
        const Vertex *a = &mesh->vertices[index[0]];
        const Vertex *b = &mesh->vertices[index[1]];
        const Vertex *c = &mesh->vertices[index[2]];
        const vec2s first = glms_vec2_sub(b->uv, a->uv);
        const vec2s second = glms_vec2_sub(c->uv, a->uv);
        const vec3s along_u =
            vec3_along(glms_vec3_scale(glms_vec3_sub(b->position, a->position), second.y),
                       glms_vec3_sub(c->position, a->position), -first.y);
        const float side = first.x * second.y < first.y * second.x ? -1 : 1;

        for (int corner = 0; corner < 3; corner++)
            extras[index[corner]].tangent =
                vec3_along(extras[index[corner]].tangent, glms_vec3_normalize(along_u), side);
    }

    for (int i = 0; i < mesh->vertex_count; i++) {
        const vec3s normal = mesh->vertices[i].normal;
        vec3s across = glms_vec3_cross(normal, extras[i].tangent);

        if (glms_vec3_norm2(across) < 1e-6f)
            across = glms_vec3_cross(normal, fabsf(normal.x) < 0.9f ? v3(1, 0, 0) : v3(0, 1, 0));
        extras[i].bitangent = glms_vec3_normalize(across);
        extras[i].tangent = glms_vec3_cross(extras[i].bitangent, normal);
        extras[i].color = vec3_along(v3(0.75f, 0.75f, 0.75f), mesh->vertices[i].position, 0.25f);
    }
    return extras;
}

/* GL fills in a fourth component of 1. */
static void enable(const Input *inputs, int count, Feed first, Feed last)
{
    static const Attribute fields[] = {
        [FEED_POSITION] = {0, 3, 0, sizeof(Vertex), offsetof(Vertex, position)},
        [FEED_NORMAL] = {0, 3, 0, sizeof(Vertex), offsetof(Vertex, normal)},
        [FEED_UV] = {0, 2, 0, sizeof(Vertex), offsetof(Vertex, uv)},
        [FEED_COLOR] = {0, 3, 0, sizeof(Extra), offsetof(Extra, color)},
        [FEED_TANGENT] = {0, 3, 0, sizeof(Extra), offsetof(Extra, tangent)},
        [FEED_BITANGENT] = {0, 3, 0, sizeof(Extra), offsetof(Extra, bitangent)},
    };

    FOR_EACH (const Input, input, inputs, count) {
        if (input->feed < first || input->feed > last)
            continue;

        Attribute attribute = fields[input->feed];
        attribute.location = input->location;
        attribute_enable(&attribute);
    }
}

static void refuse(Stage *stage, const UserProgram *program, const Input *input)
{
    stage_fail(
        stage, STATUS_ERROR, "%s: nothing feeds the input %s; %s",
        program->compiled[SHADER_VERTEX].path, input->name,
        input->components == 0
            ? "a model has only floats and vectors of them, and data.NAME feeds each instance"
            : arena_printf(
                  stage->arena,
                  "say what it is with --set feed.%s=position, or normal, uv, "
                  "color, tangent or bitangent; or give each instance one with --set data.%s=FILE",
                  input->name, input->name));
}

bool attributes_need_model(Arena *arena, const UserProgram *program, Family data)
{
    GLint active = 0;

    glGetProgramiv(program->name, GL_ACTIVE_ATTRIBUTES, &active);
    for (int i = 0; i < active; i++) {
        const Input input = describe(arena, program, i, data);
        if (input.location >= 0 && !input.data)
            return true;
    }
    return !program->sources.files[SHADER_VERTEX];
}

static void feed_instances(Stage *stage, const UserProgram *program, const Model *model,
                           Family data, int active)
{
    for (int i = 0; i < active; i++) {
        const Input input = describe(stage->arena, program, i, data);

        if (input.data && (!input.type || input.type->scalar == SCALAR_DOUBLE))
            stage_fail(stage, STATUS_ERROR, "data.%s: an array or a double cannot be fed",
                       input.name);
        else if (input.data)
            data_feed_instances(stage, input.data, input.type, input.location, model->instances);
    }
}

void attributes_apply(Stage *stage, const UserProgram *program, const Model *model, Family data)
{
    const Mesh *mesh = &model->mesh;
    GLint active = 0;
    unsigned taken = 0;
    int count = 0;

    glGetProgramiv(program->name, GL_ACTIVE_ATTRIBUTES, &active);
    Input *inputs = arena_alloc(stage->arena, active + 1, sizeof *inputs);

    /* gl_VertexID and its like have no location. */
    for (int i = 0; i < active; i++) {
        const Input input = describe(stage->arena, program, i, data);
        if (input.location < 0 || input.data)
            continue;

        inputs[count++] = input;
        taken |= input.feed <= FEED_BITANGENT ? 1U << input.feed : 0;
        if (mesh->vertex_count == 0)
            stage_fail(stage, STATUS_ERROR,
                       "with vertices there is no model to feed the input %s; data.%s gives it a "
                       "value for each instance",
                       input.name, input.name);
    }
    qsort(inputs, count, sizeof *inputs, by_location);

    FOR_EACH (Input, input, inputs, count) {
        if (input->feed == FEED_NONE)
            input->feed = guess(stage, program, input, taken);
        if (input->feed > FEED_BITANGENT || input->components == 0)
            refuse(stage, program, input);
        else
            taken |= 1U << input->feed;
    }
    if (!stage_ok(stage))
        return;

    enable(inputs, count, FEED_POSITION, FEED_UV);

    if (taken >= 1U << FEED_COLOR) {
        buffer_create(GL_ARRAY_BUFFER, mesh->vertex_count * sizeof(Extra),
                      make_extras(stage->arena, mesh), GL_STATIC_DRAW);
        enable(inputs, count, FEED_COLOR, FEED_BITANGENT);
    }
    feed_instances(stage, program, model, data, active);
}
