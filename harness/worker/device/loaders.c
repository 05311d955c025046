#include "harness/worker/device/loaders.h"

#include "harness/io/file.h"
#include "harness/io/system/executable.h"
#include "harness/io/system/variables.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static const char files_variable[] = "__EGL_VENDOR_LIBRARY_FILENAMES";
static const char folders_variable[] = "__EGL_VENDOR_LIBRARY_DIRS";
static const char usual_folders[] = "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d";

Names loaders_vendor_files(Arena *arena)
{
    const PlaceVariable *list = place_variable_named(files_variable);
    if (getenv(files_variable))
        return places_in(arena, list, getenv(files_variable));

    const char *given = getenv(folders_variable);
    const Names folders = places_in(arena, list, given ? given : usual_folders);
    Names files = {0};

    for (int i = 0; i < folders.count; i++)
        names_append_all(arena, &files,
                         folder_list_ending(arena, folders.items[i], ".json", IGNORE_PROBLEMS));
    return files;
}

/* Returns whether the spare one was needed. A later dlopen of the bare name finds either. */
static bool load_spare(Arena *arena, const char *spares, const char *name)
{
    return !dlopen(name, RTLD_LAZY) && dlopen(path_join(arena, spares, name), RTLD_LAZY);
}

static bool lacks_nvidias_file(Arena *arena)
{
    return !strstr(names_join(arena, loaders_vendor_files(arena), " "), "nvidia") &&
           dlopen("libEGL_nvidia.so.0", RTLD_LAZY);
}

void loaders_complete(void)
{
    Arena scratch = {0};
    const char *spares =
        path_join(&scratch, path_folder(&scratch, executable_path()), "../lib/sm4bench/glvnd");

    if (path_is_folder(spares)) {
        const bool is_spare = load_spare(&scratch, spares, "libEGL.so.1");

        load_spare(&scratch, spares, "libOpenGL.so.0");
        load_spare(&scratch, spares, "libGLESv2.so.2");
        if (is_spare || lacks_nvidias_file(&scratch))
            setenv(folders_variable, arena_printf(&scratch, "%s:%s", usual_folders, spares), false);
    }
    arena_free(&scratch);
}
