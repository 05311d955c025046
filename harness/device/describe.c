#include "harness/device/describe.h"

#include "harness/device/gpu_memory.h"

#include <epoxy/gl.h>
#include <inttypes.h>
#include <link.h>
#include <stdio.h>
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

static bool is_driver_library(const char *path)
{
    static const char *const parts[] = {"_dri.so",    "libgallium", "libLLVM",    "libnvidia-",
                                        "libvulkan_", "_mesa.so",   "_nvidia.so", "libmali"};

    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (strstr(path, parts[i]))
            return true;
    }
    return false;
}

/* A library's notes hold the linker's hash of its content. A sum, so that order does not count. */
static int add_build_id(struct dl_phdr_info *library, size_t size_bytes, void *sum)
{
    (void)size_bytes;

    for (int i = 0; is_driver_library(library->dlpi_name) && i < library->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &library->dlpi_phdr[i];

        if (segment->p_type == PT_NOTE)
            *(uint64_t *)sum +=
                hash_bytes(HASH_START, (const void *)(library->dlpi_addr + segment->p_vaddr),
                           segment->p_memsz);
    }
    return 0;
}

/* Two builds of a driver often have the same version. */
static void add_driver_build(cJSON *environment)
{
    uint64_t sum = 0;
    char text[17];

    dl_iterate_phdr(add_build_id, &sum);
    snprintf(text, sizeof text, "%016" PRIx64, sum);
    json_add_text(environment, "driver_build", sum ? text : NULL);
}

void describe_context(cJSON *environment)
{
    json_add_text(environment, "renderer", gl_text(GL_RENDERER));
    json_add_text(environment, "vendor", gl_text(GL_VENDOR));
    json_add_text(environment, "gl_version", gl_text(GL_VERSION));
    json_add_text(environment, "glsl_version", gl_text(GL_SHADING_LANGUAGE_VERSION));
    json_add_bool(environment, "software", is_software(gl_text(GL_RENDERER)));
    add_driver_build(environment);
    if (gpu_free_bytes() > 0)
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
    ADD_LIMIT(limits, GL_MAX_GEOMETRY_OUTPUT_VERTICES);
    ADD_LIMIT(limits, GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS);
}
