#include "harness/worker/device/describe.h"

#include "bench/gl/features.h"
#include "harness/worker/device/chips.h"
#include "harness/worker/device/context.h"
#include "harness/worker/device/gpu_memory.h"
#include "harness/worker/device/libraries.h"

#include <epoxy/gl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char *gl_text(GLenum name)
{
    const char *text = (const char *)glGetString(name);
    return text ? text : "unknown";
}

bool context_is_software(void)
{
    const char *renderer = gl_text(GL_RENDERER);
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

static void add_limit(cJSON *limits, const char *name, GLenum limit)
{
    GLint64 value = 0;

    glGetInteger64v(limit, &value);
    json_add_number(limits, name, (double)value);
}

#define ADD_LIMIT(limits, limit) add_limit(limits, #limit, limit)

/* Two builds of a driver often have the same version. */
static void add_driver_build(cJSON *environment)
{
    const uint64_t sum = libraries_driver_build();
    char text[17];

    snprintf(text, sizeof text, "%016" PRIx64, sum);
    json_add_text(environment, "driver_build", sum ? text : NULL);
}

void describe_context(cJSON *environment)
{
    json_add_text(environment, "renderer", gl_text(GL_RENDERER));
    json_add_text(environment, "vendor", gl_text(GL_VENDOR));
    json_add_text(environment, "api", api_is_es() ? "gles" : "gl");
    json_add_text(environment, "gl_version", context_version());
    json_add_text(environment, "glsl_version", gl_text(GL_SHADING_LANGUAGE_VERSION));
    json_add_bool(environment, "software", context_is_software());
    json_add_text(environment, "chip", chip_of_worker() ? chip_of_worker()->name : NULL);
    add_driver_build(environment);
    libraries_describe_places(json_add_object(environment, "loaded_from"));
    if (gpu_free_bytes() > 0 && !chip_of_worker())
        json_add_number(environment, "gpu_free_bytes", (double)gpu_free_bytes());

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
    ADD_LIMIT(limits, GL_SUBPIXEL_BITS);
    if (!has_feature(FEATURE_GEOMETRY_SHADERS))
        return;
    ADD_LIMIT(limits, GL_MAX_GEOMETRY_OUTPUT_VERTICES);
    ADD_LIMIT(limits, GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS);
}
