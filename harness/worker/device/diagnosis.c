#include "harness/worker/device/diagnosis.h"

#include "harness/io/json.h"
#include "harness/io/system/variables.h"
#include "harness/worker/device/loaders.h"

#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

typedef struct Library {
    void *handle;
    const char *error; /* without a handle */
    bool is_absent;    /* it is itself missing, and not something that it needs */
} Library;

static Library load(Arena *arena, const char *name)
{
    void *handle = dlopen(name, RTLD_NOW);
    const char *error = handle ? NULL : arena_text(arena, dlerror());

    return (Library){
        .handle = handle,
        .error = error,
        .is_absent =
            error &&
            text_starts_with(error, arena_printf(arena, "%s: cannot open shared object", name))};
}

static void add_fault(Arena *arena, Diagnosis *diagnosis, const char *sentence)
{
    names_add(arena, &diagnosis->faults, sentence);
    diagnosis->installed = true;
}

static Names module_folders(Arena *arena, void *mesa)
{
    const PlaceVariable *variable = place_variable_named("LIBGL_DRIVERS_PATH");
    const char *given = getenv(variable->name);
    const struct link_map *loaded = NULL;

    if (!given && dlinfo(mesa, RTLD_DI_LINKMAP, &loaded) == 0)
        given = path_join(arena, path_folder(arena, loaded->l_name), "dri");
    return places_in(arena, variable, given ? given : "");
}

/* Up to 24.1, Mesa's drivers are modules, which its EGL library loads when it needs one. */
static void diagnose_mesa(Arena *arena, void *mesa, Diagnosis *diagnosis)
{
    const Names folders = module_folders(arena, mesa);

    for (int i = 0; i < folders.count; i++) {
        const Names modules =
            folder_list_ending(arena, folders.items[i], "_dri.so", IGNORE_PROBLEMS);
        const char *error = NULL;

        diagnosis->installed |= modules.count > 0;
        for (int module = 0; module < modules.count && !error; module++)
            error = load(arena, modules.items[module]).error;
        if (error)
            add_fault(arena, diagnosis,
                      arena_printf(arena, "Mesa's drivers in %s cannot be loaded: %s.",
                                   folders.items[i], error));
    }

    diagnosis->installed |= dlsym(mesa, "driCreateNewScreen3") != NULL;
}

/* The spare files of a bundle name vendors that need not be there. */
static void diagnose_vendor(Arena *arena, const char *file, Diagnosis *diagnosis)
{
    const cJSON *root = json_read(arena, file, MEBIBYTE, IGNORE_PROBLEMS).root;
    const char *name = json_get_text(json_get(root, "ICD"), "library_path");

    if (!name) {
        add_fault(arena, diagnosis,
                  arena_printf(arena, "EGL's vendor file %s %s.", file,
                               path_exists(file) ? "names no library" : "is missing"));
        return;
    }

    const Library vendor = load(arena, name);
    if (vendor.handle && strstr(name, "libEGL_mesa"))
        diagnose_mesa(arena, vendor.handle, diagnosis);
    else if (vendor.handle)
        diagnosis->installed = true;
    else if (!vendor.is_absent || !strstr(file, "/lib/sm4bench/"))
        add_fault(arena, diagnosis,
                  arena_printf(arena,
                               "EGL's vendor file %s names a library that cannot be loaded: %s.",
                               file, vendor.error));
}

static void diagnose_lack_of_files(Arena *arena, Diagnosis *diagnosis)
{
    static const char *const vendors[] = {"libEGL_nvidia.so.0", "libEGL_mesa.so.0"};

    for (int i = 0; i < COUNT_OF(vendors); i++) {
        if (!load(arena, vendors[i]).is_absent)
            add_fault(
                arena, diagnosis,
                arena_printf(arena,
                             "%s is installed, but EGL has no vendor file that names it; as a "
                             "rule those lie in /usr/share/glvnd/egl_vendor.d.",
                             vendors[i]));
    }
}

/* Vulkan's VkInstanceCreateInfo, so that building takes none of its headers. */
typedef struct VulkanInstanceInfo {
    int32_t type;
    const void *next;
    uint32_t flags;
    const void *application;
    uint32_t layer_count;
    const char *const *layers;
    uint32_t extension_count;
    const char *const *extensions;
} VulkanInstanceInfo;

static uint32_t count_vulkan_devices(void *loader)
{
    const VulkanInstanceInfo info = {.type = 1};
    int32_t (*create)(const VulkanInstanceInfo *, const void *, void **) = NULL;
    int32_t (*enumerate)(void *, uint32_t *, void **) = NULL;
    void *instance = NULL;
    uint32_t count = 0;

    *(void **)&create = dlsym(loader, "vkCreateInstance");
    *(void **)&enumerate = dlsym(loader, "vkEnumeratePhysicalDevices");
    if (create && enumerate && create(&info, NULL, &instance) == 0)
        enumerate(instance, &count, NULL);
    return count;
}

static void diagnose_zink(Arena *arena, Diagnosis *diagnosis)
{
    const Library loader = load(arena, "libvulkan.so.1");

    if (!loader.handle || count_vulkan_devices(loader.handle) == 0)
        add_fault(arena, diagnosis,
                  arena_printf(arena,
                               "zink draws through Vulkan, but %s; on Debian, mesa-vulkan-drivers "
                               "has the drivers.",
                               loader.handle ? "no Vulkan driver works here" : loader.error));
}

Diagnosis diagnose_drivers(Arena *arena)
{
    Diagnosis diagnosis = {0};

    loaders_complete();
    const Library egl = load(arena, "libEGL.so.1");
    if (!egl.handle && !egl.is_absent)
        add_fault(arena, &diagnosis, arena_printf(arena, "EGL cannot be loaded: %s.", egl.error));
    if (!egl.handle)
        return diagnosis;

    /* One that is not glvnd's is itself the driver. */
    if (!dlsym(egl.handle, "__glDispatchInit"))
        return (Diagnosis){.installed = true};

    const Names files = loaders_vendor_files(arena);
    for (int i = 0; i < files.count; i++)
        diagnose_vendor(arena, files.items[i], &diagnosis);
    if (files.count == 0)
        diagnose_lack_of_files(arena, &diagnosis);

    if (diagnosis.installed && (text_equal(getenv("GALLIUM_DRIVER"), "zink") ||
                                text_equal(getenv("MESA_LOADER_DRIVER_OVERRIDE"), "zink")))
        diagnose_zink(arena, &diagnosis);
    return diagnosis;
}
