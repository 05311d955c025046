#include "harness/io/system/variables.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

bool variable_steers_driver(const char *assignment)
{
    static const char *const prefixes[] = {
        "MESA_",        "GALLIUM_",
        "GALLIVM_",     "LIBGL_",
        "LP_",          "SOFTPIPE_",
        "ZINK_",        "DRI_",
        "EGL_",         "VK_",
        "AMD_DEBUG",    "RADV_",
        "ACO_",         "R600_",
        "INTEL_DEBUG",  "NIR_",
        "NOUVEAU_",     "DRAW_",
        "__GL",         "__EGL_",
        "__NV_",        "mesa_",
        "vblank_mode=", "LD_LIBRARY_PATH=",
        "LD_PRELOAD=",  "GLIBC_TUNABLES=",
    };

    for (int i = 0; i < COUNT_OF(prefixes); i++) {
        if (text_starts_with(assignment, prefixes[i]))
            return true;
    }
    return false;
}

bool variable_places_cache(const char *assignment)
{
    return text_starts_with(assignment, "MESA_SHADER_CACHE_DIR=") ||
           text_starts_with(assignment, "MESA_GLSL_CACHE_DIR=") ||
           text_starts_with(assignment, "__GL_SHADER_DISK_CACHE_PATH=");
}

const char *variable_name(Arena *arena, const char *assignment)
{
    return arena_printf(arena, "%.*s", (int)strcspn(assignment, "="), assignment);
}

const char *variable_value(const char *assignment)
{
    const char *equals = strchr(assignment, '=');
    return equals ? equals + 1 : NULL;
}

const char *variables_find(Names assignments, const char *name)
{
    for (int i = assignments.count - 1; i >= 0; i--) {
        const char *assignment = assignments.items[i];

        if (text_starts_with(assignment, name) && assignment[strlen(name)] == '=')
            return variable_value(assignment);
    }
    return NULL;
}

const char *variable_in_force(Names assignments, const char *name)
{
    const char *assigned = variables_find(assignments, name);
    return assigned ? assigned : getenv(name);
}

const PlaceVariable place_variables[] = {
    {"LD_LIBRARY_PATH", PLACE_LIBRARY_FOLDER, ":;"},
    {"LD_PRELOAD", PLACE_LIBRARY, ": "},
    {"LIBGL_DRIVERS_PATH", PLACE_LIBRARY_FOLDER, ":"},
    {"__EGL_VENDOR_LIBRARY_FILENAMES", PLACE_MANIFEST, ":"},
    {"__EGL_VENDOR_LIBRARY_DIRS", PLACE_MANIFEST, ":"},
    {"VK_DRIVER_FILES", PLACE_MANIFEST, ":"},
    {"VK_ADD_DRIVER_FILES", PLACE_MANIFEST, ":"},
    {"VK_ICD_FILENAMES", PLACE_MANIFEST, ":"},
    {0},
};

const PlaceVariable *place_variable_named(const char *name)
{
    for (const PlaceVariable *variable = place_variables; variable->name; variable++) {
        if (text_equal(variable->name, name))
            return variable;
    }
    return NULL;
}

Names places_in(Arena *arena, const PlaceVariable *variable, const char *value)
{
    Names places = {0};
    char *rest = NULL;

    for (const char *place = strtok_r(arena_text(arena, value), variable->separators, &rest); place;
         place = strtok_r(NULL, variable->separators, &rest))
        names_append(arena, &places, place);
    return places;
}
