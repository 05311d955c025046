#include "harness/device/describe.h"

#include <epoxy/gl.h>
#include <string.h>

/* GL has no query for this. It only labels results, and decides nothing about clocks. */
static bool is_software(const char *renderer)
{
    static const char *const names[] = {"llvmpipe",          "softpipe",
                                        "lavapipe",          "swrast",
                                        "SwiftShader",       "Software Rasterizer",
                                        "Software Renderer", "Microsoft Basic Render"};

    for (int i = 0; i < COUNT_OF(names); i++) {
        if (strcasestr(renderer, names[i]))
            return true;
    }
    return false;
}

static const char *gl_text(GLenum name)
{
    const char *text = (const char *)glGetString(name);
    return text ? text : "unknown";
}

static void add_limit(cJSON *limits, const char *name, GLenum limit)
{
    GLint64 value = 0;

    glGetInteger64v(limit, &value);
    json_add_number(limits, name, (double)value);
}

#define ADD_LIMIT(limits, limit) add_limit(limits, #limit, limit)

void describe_context(cJSON *environment)
{
    json_add_text(environment, "renderer", gl_text(GL_RENDERER));
    json_add_text(environment, "vendor", gl_text(GL_VENDOR));
    json_add_text(environment, "gl_version", gl_text(GL_VERSION));
    json_add_text(environment, "glsl_version", gl_text(GL_SHADING_LANGUAGE_VERSION));
    json_add_bool(environment, "software", is_software(gl_text(GL_RENDERER)));

    cJSON *limits = json_add_object(environment, "limits");
    ADD_LIMIT(limits, GL_MAX_VERTEX_UNIFORM_BLOCKS);
    ADD_LIMIT(limits, GL_MAX_UNIFORM_BLOCK_SIZE);
    ADD_LIMIT(limits, GL_MAX_VERTEX_ATTRIBS);
    ADD_LIMIT(limits, GL_MAX_FRAGMENT_INPUT_COMPONENTS);
    ADD_LIMIT(limits, GL_MAX_DRAW_BUFFERS);
    ADD_LIMIT(limits, GL_MAX_TEXTURE_IMAGE_UNITS);
    ADD_LIMIT(limits, GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS);
    ADD_LIMIT(limits, GL_MAX_TEXTURE_SIZE);
    ADD_LIMIT(limits, GL_MAX_ARRAY_TEXTURE_LAYERS);
    ADD_LIMIT(limits, GL_MAX_GEOMETRY_OUTPUT_VERTICES);
    ADD_LIMIT(limits, GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS);
}
