#include "bench/gl/features.h"

#include "base/text.h"

#include <epoxy/gl.h>

/* The version that has a feature (43 for 4.3; 0 if none), and extensions of which any gives it. */
typedef struct Source {
    int version;
    const char *extensions[2];
} Source;

static const struct {
    const char *name;
    Source gl;
    Source es;
} features[FEATURE_COUNT] = {
    [FEATURE_NONE] = {"", {1}, {1}},
    [FEATURE_GEOMETRY_SHADERS] = {"geometry shaders",
                                  {32},
                                  {32, {"GL_EXT_geometry_shader", "GL_OES_geometry_shader"}}},
    [FEATURE_TESSELLATION] = {"tessellation",
                              {40},
                              {32, {"GL_EXT_tessellation_shader", "GL_OES_tessellation_shader"}}},
    [FEATURE_DEFAULT_PATCH_LEVELS] = {"tessellation without a control shader", {40}},
    [FEATURE_COMPUTE] = {"compute shaders and storage buffers", {43}, {31}},
    [FEATURE_INDIRECT_DRAWS] = {"indirect draws", {40}, {31}},
    [FEATURE_MULTI_DRAW] = {"several draws in one call", {14}, {0, {"GL_EXT_multi_draw_arrays"}}},
    [FEATURE_FEEDBACK_DRAWS] = {"draws that take their count from transform feedback",
                                {40, {"GL_ARB_transform_feedback2"}}},
    [FEATURE_CLIP_DISTANCE] = {"clip distances", {30}, {0, {"GL_EXT_clip_cull_distance"}}},
    [FEATURE_VERTEX_LAYER] = {"gl_Layer in a vertex shader",
                              {0,
                               {"GL_ARB_shader_viewport_layer_array",
                                "GL_AMD_vertex_shader_layer"}}},
    [FEATURE_BUFFER_TEXTURES] = {"buffer textures",
                                 {31},
                                 {32, {"GL_EXT_texture_buffer", "GL_OES_texture_buffer"}}},
    [FEATURE_COPY_IMAGE] = {"copies between images",
                            {43},
                            {32, {"GL_EXT_copy_image", "GL_OES_copy_image"}}},
    [FEATURE_NARROW_IMAGES] = {"images of two channels", {42}, {0, {"GL_NV_image_formats"}}},
    [FEATURE_NORM16] = {"normalised 16-bit textures", {31}, {0, {"GL_EXT_texture_norm16"}}},
    [FEATURE_SNORM_TARGETS] = {"signed normalised targets", {31}, {0, {"GL_EXT_render_snorm"}}},
    [FEATURE_HALF_TARGETS] = {"half float targets",
                              {30},
                              {32,
                               {"GL_EXT_color_buffer_float", "GL_EXT_color_buffer_half_float"}}},
    [FEATURE_FLOAT_TARGETS] = {"float targets", {30}, {32, {"GL_EXT_color_buffer_float"}}},
    [FEATURE_FLOAT_FILTER] = {"filtering of 32-bit floats",
                              {30},
                              {0, {"GL_OES_texture_float_linear"}}},
    [FEATURE_FLOAT_BLEND] = {"blending of 32-bit floats", {30}, {0, {"GL_EXT_float_blend"}}},
    [FEATURE_S3TC] = {"S3TC textures",
                      {0, {"GL_EXT_texture_compression_s3tc"}},
                      {0, {"GL_EXT_texture_compression_s3tc"}}},
    [FEATURE_RGTC] = {"RGTC textures", {30}, {0, {"GL_EXT_texture_compression_rgtc"}}},
    [FEATURE_PIPELINE_STATISTICS] = {"pipeline statistics",
                                     {46, {"GL_ARB_pipeline_statistics_query"}}},
    [FEATURE_TIMER] = {"timer queries", {33}, {0, {"GL_EXT_disjoint_timer_query"}}},
    [FEATURE_DEBUG_OUTPUT] = {"debug output", {43, {"GL_KHR_debug"}}, {32, {"GL_KHR_debug"}}},
    [FEATURE_RESET_STATUS] = {"news of resets",
                              {0, {"GL_ARB_robustness"}},
                              {0, {"GL_EXT_robustness"}}},
};

/* Both answers are kept, since frames may ask. A process has contexts of only one driver. */
bool api_is_es(void)
{
    static int known = -1;

    if (known < 0)
        known = !epoxy_is_desktop_gl();
    return known;
}

static const Source *source_of(Feature feature)
{
    return api_is_es() ? &features[feature].es : &features[feature].gl;
}

bool has_feature(Feature feature)
{
    static bool asked[FEATURE_COUNT];
    static bool present[FEATURE_COUNT];
    const Source *source = source_of(feature);

    if (asked[feature])
        return present[feature];

    asked[feature] = true;
    present[feature] = source->version > 0 && epoxy_gl_version() >= source->version;
    for (int i = 0; i < COUNT_OF(source->extensions) && source->extensions[i]; i++)
        present[feature] = present[feature] || epoxy_has_gl_extension(source->extensions[i]);
    return present[feature];
}

bool require_feature(Stage *stage, Feature feature)
{
    const Source *source = source_of(feature);
    Names ways = {0};

    if (has_feature(feature))
        return stage_ok(stage);

    if (source->version > 0)
        names_printf(stage->arena, &ways, "GL_VERSION %s%.1f", api_is_es() ? "ES " : "",
                     source->version / 10.0);
    for (int i = 0; i < COUNT_OF(source->extensions) && source->extensions[i]; i++)
        names_append(stage->arena, &ways, source->extensions[i]);

    stage_fail(stage, STATUS_UNSUPPORTED, "needs %s (%s)", features[feature].name,
               ways.count ? names_join(stage->arena, ways, " or ") : "not in OpenGL ES");
    return false;
}
