#include "bench/user/settings.h"

#include "bench/scene/terrain.h"
#include "bench/user/dialects/feeds.h"

static const Choice draws[] = {
    [DRAW_FULLSCREEN] = {"fullscreen", "one triangle over every pixel"},
    [DRAW_GRID] = {"grid", "the terrain, as triangles"},
    [DRAW_POINTS] = {"points", "the vertices of the terrain or of `mesh`, as points"},
    [DRAW_SPHERE] = {"sphere", "the unit sphere"},
    [DRAW_TORUS] = {"torus", "a ring"},
    [DRAW_KNOT] = {"knot", "a trefoil knot"},
    [DRAW_TEAPOT] = {"teapot", "a teapot"},
    {0},
};

static const Choice primitives[] = {
    [PRIMITIVE_AUTO] = {"auto",
                        "what the geometry shader takes, or else what `draw` or `mesh` has"},
    [PRIMITIVE_POINTS] = {"points", "of a model, its vertices"},
    [PRIMITIVE_LINES] = {"lines", "of a model, its edges"},
    [PRIMITIVE_TRIANGLES] = {"triangles", "three vertices each"},
    [PRIMITIVE_TRIANGLE_STRIP] = {"triangle-strip", "only with `vertices`"},
    {0},
};

static const Choice blends[] = {
    [BLEND_AUTO] = {"auto", "the maximum for `fullscreen`, and otherwise none"},
    [BLEND_NONE] = {"none", "a fragment replaces what is there"},
    [BLEND_ALPHA] = {"alpha", "it covers that by its alpha"},
    [BLEND_ADD] = {"add", "its colour is added"},
    {0},
};

static const Choice culls[] = {
    [CULL_NONE] = {"none", "all triangles are drawn"},
    [CULL_BACK] = {"back", "not those that run clockwise"},
    [CULL_FRONT] = {"front", "only those"},
    {0},
};

static const Choice patches[] = {
    [PATCH_AUTO] = {"auto", "as many vertices as the control shader puts out"},
    [PATCH_POINT] = {"point", "one vertex"},
    [PATCH_EDGE] = {"edge", "two vertices"},
    [PATCH_TRIANGLE] = {"triangle", "three vertices"},
    [PATCH_QUAD_ROWS] = {"quad-rows", "four corners, row by row"},
    [PATCH_QUAD_RING] = {"quad-ring", "four corners, in order round the quad"},
    [PATCH_BICUBIC] = {"bicubic", "the 16 control points of each of the teapot's patches"},
    {0},
};

static const Choice filters[] = {
    [FILTER_LINEAR] = {"linear", "bilinear, without mipmaps"},
    [FILTER_NEAREST] = {"nearest", "the nearest texel"},
    [FILTER_MIPMAP] = {"mipmap", "trilinear"},
    {0},
};

static const Choice wraps[] = {
    [WRAP_CLAMP] = {"clamp", "the edge goes on"},
    [WRAP_REPEAT] = {"repeat", "the image repeats"},
    {0},
};

#define ELEMENT(key, element, param_type)                                                          \
    .name = (key), .type = (param_type), .offset = offsetof(Settings, element)

/* The stages come first and in their order, and then the buffers. */
const Param shader_params[] = {
    {ELEMENT("vertex", files[SHADER_VERTEX], PARAM_SOURCE),
     .help = "vertex shader file; without it, a built-in one"},
    {ELEMENT("tess_control", files[SHADER_CONTROL], PARAM_SOURCE),
     .help = "tessellation control shader file"},
    {ELEMENT("tess_evaluation", files[SHADER_EVALUATION], PARAM_SOURCE),
     .help = "tessellation evaluation shader file"},
    {ELEMENT("geometry", files[SHADER_GEOMETRY], PARAM_SOURCE), .help = "geometry shader file"},
    {ELEMENT("fragment", files[SHADER_FRAGMENT], PARAM_SOURCE), .help = "fragment shader file"},
    {ELEMENT("compute", files[SHADER_COMPUTE], PARAM_SOURCE),
     .help = "compute shader file; alone, or run before the others"},
    {ELEMENT("buffer_a", buffers[0], PARAM_SOURCE), .help = "a pass into a float texture"},
    {ELEMENT("buffer_b", buffers[1], PARAM_SOURCE), .help = "a second one"},
    {ELEMENT("buffer_c", buffers[2], PARAM_SOURCE), .help = "a third one"},
    {ELEMENT("buffer_d", buffers[3], PARAM_SOURCE), .help = "a fourth one"},
    {ELEMENT("cube_a", buffers[SHADERTOY_CUBE], PARAM_SOURCE),
     .help = "a pass into the faces of a cube map, as Shadertoy's Cube tab"},
    {PARAM(Settings, common, PARAM_SOURCE), .help = "goes before `fragment` and each buffer"},
    {PARAM(Settings, shadertoy, PARAM_SHADERTOY),
     .help = "in place of `fragment`, `common` and the buffers"},

    {PARAM(Settings, draw, PARAM_CHOICE), .choices = draws, .help = "what is drawn"},
    MESH_PARAM(Settings),
    {PARAM(Settings, size, PARAM_INT), .initial = 128, .min = 2, .max = 2048,
     .help = "vertices a side of the terrain; a built-in mesh has about as many in all"},
    {PARAM(Settings, vertices, PARAM_INT), .max = 1 << 30,
     .help = "for a vertex shader that makes its own: so many are drawn in place of a model"},
    {PARAM(Settings, primitive, PARAM_CHOICE), .choices = primitives,
     .help = "what the vertices form"},
    {PARAM(Settings, instances, PARAM_INT), .initial = 1, .min = 1, .max = 1000000,
     .help = "copies in the one draw call"},
    TERRAIN_HEIGHTMAP_PARAM(Settings),
    {PARAM(Settings, patch, PARAM_CHOICE), .choices = patches, .help = "what is tessellated"},
    {PARAM(Settings, tess_level, PARAM_INT), .initial = 8, .min = 1, .max = 64,
     .help = "where there is no control shader"},
    {ELEMENT("groups_x", groups[0], PARAM_INT), .max = 65535,
     .help = "work groups of the dispatch; with all three 0, enough for the image or buffer"},
    {ELEMENT("groups_y", groups[1], PARAM_INT), .max = 65535, .help = "the same along y"},
    {ELEMENT("groups_z", groups[2], PARAM_INT), .max = 65535, .help = "the same along z"},

    {PARAM(Settings, blend, PARAM_CHOICE), .choices = blends, .help = "of the last pass"},
    {PARAM(Settings, cull, PARAM_CHOICE), .choices = culls, .help = "which triangles are left out"},
    {PARAM(Settings, depth_test, PARAM_BOOL), .initial = true,
     .help = "`fullscreen` never has one"},
    {PARAM(Settings, msaa, PARAM_INT), .max = 32,
     .help = "samples a pixel, which are resolved in each frame; 0 or 1 for none"},

    {PARAM(Settings, define, PARAM_DEFINES), .help = "a macro for every shader file"},
    {PARAM(Settings, uniform, PARAM_UNIFORMS), .help = "a uniform's numbers"},
    {PARAM(Settings, texture, PARAM_TEXTURES), .help = "for the sampler or image of that name"},
    {PARAM(Settings, elements, PARAM_UNIFORMS),
     .help = "one number: the length of the open array in the storage block of that name"},
    {PARAM(Settings, data, PARAM_DATA),
     .help = "numbers for the storage block of that name, or for that input of each instance"},
    {PARAM(Settings, feed, PARAM_CHOICES), .choices = feed_choices,
     .help = "what the input of that name gets"},
    {PARAM(Settings, filter, PARAM_CHOICE), .choices = filters, .help = "of every texture"},
    {PARAM(Settings, wrap, PARAM_CHOICE), .choices = wraps, .help = "of every texture"},
    {PARAM(Settings, frame, PARAM_INT), .initial = 60, .max = 1000000,
     .help = "the frame that is timed, of 60 a second"},
    {PARAM(Settings, guess_lighting, PARAM_BOOL),
     .help = "lights and materials without a value get a stand-in, and not zero"},
    {PARAM(Settings, compile_time, PARAM_BOOL),
     .help = "also time compiling, linking and the first draw, with the driver's cache off and on"},
    {0},
};

const char *settings_file_key(ShaderKind kind)
{
    return shader_params[kind].name;
}

const char *settings_buffer_key(int buffer)
{
    return shader_params[SHADER_KINDS + buffer].name;
}

const char *settings_draw_name(Draw draw)
{
    return draws[draw].name;
}

const char *settings_objection(const Settings *settings)
{
    const SourceFile *const *files = settings->files;
    bool has_parts = settings->common;
    bool has_stages = false;

    for (int i = 0; i < SHADERTOY_TARGETS; i++)
        has_parts |= settings->buffers[i] != NULL;
    for (ShaderKind kind = 0; kind < SHADER_FRAGMENT; kind++)
        has_stages |= files[kind] != NULL;

    if (settings->shadertoy && (files[SHADER_FRAGMENT] || has_parts))
        return "shadertoy stands in place of fragment, common and the buffers";
    if (!settings->shadertoy && !files[SHADER_FRAGMENT] &&
        (!files[SHADER_COMPUTE] || has_stages || has_parts))
        return "the workload shader needs the parameter \"fragment\", or \"shadertoy\", or only "
               "\"compute\"";
    if (files[SHADER_CONTROL] && !files[SHADER_EVALUATION])
        return "tess_control needs tess_evaluation";
    if (settings->patch != PATCH_AUTO && !files[SHADER_EVALUATION])
        return "patch needs tess_evaluation";
    if (settings->vertices && !files[SHADER_VERTEX])
        return "vertices is for a vertex shader of yours that makes its own";
    if (settings->primitive != PRIMITIVE_AUTO && files[SHADER_EVALUATION])
        return "tessellation takes patches, so use patch in place of primitive";
    if (settings->primitive == PRIMITIVE_TRIANGLE_STRIP && !settings->vertices)
        return "primitive=triangle-strip needs vertices";
    return NULL;
}
