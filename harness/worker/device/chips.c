#include "harness/worker/device/chips.h"

#include "harness/io/file.h"
#include "harness/io/system/executable.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char worker_variable[] = "SM4BENCH_WORKER_CHIP";
static const char folder_variable[] = "SM4BENCH_SHIMS";

/* Where scripts/setup.sh unpacks them on a system that has no package of them. */
static const char unpacked_folder[] = "/usr/local/lib/sm4bench";

static const ChipDriver radeonsi = {"radeonsi", "amdgpu", "AMDGPU_GPU_ID", NULL, {"AMD *"}};
static const ChipDriver r600 = {
    "r600", "radeon", "RADEON_GPU_ID", "MESA_LOADER_DRIVER_OVERRIDE=r600", {"AMD *"}};
static const ChipDriver nouveau = {
    "nouveau", "nouveau", "NOUVEAU_CHIPSET", "NOUVEAU_USE_ZINK=0", {"NV??", "NV???"}};
static const ChipDriver freedreno = {
    "freedreno", "freedreno", "FD_GPU_ID", NULL, {"FD*", "Adreno*"}};
static const ChipDriver asahi = {"asahi", "asahi", NULL, NULL, {"Apple *"}};

const Chip chips[] = {
    {"pitcairn", &radeonsi, "pitcairn"},
    {"bonaire", &radeonsi, "bonaire"},
    {"polaris10", &radeonsi, "polaris10"},
    {"vega10", &radeonsi, "vega10"},
    {"raven", &radeonsi, "raven"},
    {"renoir", &radeonsi, "renoir"},
    {"navi10", &radeonsi, "navi10"},
    {"navi21", &radeonsi, "navi21"},
    {"vangogh", &radeonsi, "vangogh"},
    {"navi31", &radeonsi, "navi31"},
    {"gfx1150", &radeonsi, "gfx1150"},
    {"cypress", &r600, "CYPRESS"},
    {"nve4", &nouveau, "e4"},
    {"nvf0", &nouveau, "f0"},
    {"nv124", &nouveau, "124"},
    {"nv134", &nouveau, "134"},
    {"nv140", &nouveau, "140"},
    {"nv162", &nouveau, "162"},
    {"nv172", &nouveau, "172"},
    {"a630", &freedreno, "630"},
    {"a660", &freedreno, "660"},
    {"a730", &freedreno, "730"},
    {"a740", &freedreno, "740"},
    {"a750", &freedreno, "750"},
    {"a830", &freedreno, "830"},
    {"m1", &asahi},
    {0},
};

const Chip *chip_named(const char *name)
{
    for (const Chip *chip = chips; name && chip->name; chip++) {
        if (text_is_keyword(name, chip->name))
            return chip;
    }
    return NULL;
}

bool chip_has_renderer(const Chip *chip, const char *renderer)
{
    const char *const *globs = chip->driver->renderers;

    /* A shim that does not know a chip plays its default one. */
    if (chip->id && !strcasestr(renderer, chip->id))
        return false;
    return text_matches_glob(renderer, globs[0]) ||
           (globs[1] && text_matches_glob(renderer, globs[1]));
}

const char *chip_assignment(Arena *arena, const Chip *chip)
{
    return arena_printf(arena, "%s=%s", worker_variable, chip->name);
}

const Chip *chip_of_worker(void)
{
    return chip_named(getenv(worker_variable));
}

static const char *shim_file(Arena *arena, const Chip *chip)
{
    return arena_printf(arena, "lib%s_noop_drm_shim.so", chip->driver->shim);
}

static Names shim_folders(Arena *arena)
{
    const char *given = getenv(folder_variable);
    Names folders = {0};
    Dl_info library;

    if (given && *given) {
        names_append(arena, &folders, given);
        return folders;
    }

    /* A package puts them beside the C library. */
    if (dladdr(dlsym(RTLD_NEXT, "fopen"), &library))
        names_append(arena, &folders, path_folder(arena, library.dli_fname));
    names_append(arena, &folders, unpacked_folder);
    return folders;
}

const char *chip_find_shim(Arena *arena, const Chip *chip)
{
    const Names folders = shim_folders(arena);

    for (int i = 0; i < folders.count; i++) {
        const char *path = path_join(arena, folders.items[i], shim_file(arena, chip));
        if (path_exists(path))
            return path;
    }
    return NULL;
}

static bool shim_is_loaded(Arena *arena, const Chip *chip)
{
    const char *preloaded = getenv("LD_PRELOAD");
    return preloaded && strstr(preloaded, shim_file(arena, chip));
}

/* A shim reads these while it is loaded. */
static void choose_chip(Arena *arena, const Chip *chip)
{
    unsetenv("GALLIUM_DRIVER");
    unsetenv("LIBGL_ALWAYS_SOFTWARE");
    unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
    if (chip->driver->id_variable)
        setenv(chip->driver->id_variable, chip->id, true);
    if (chip->driver->setting)
        putenv(arena_text(arena, chip->driver->setting));

    /* A shim prints a line for each call that it does not know, which can be one in every frame. */
    if (!getenv("DRM_SHIM_DEBUG"))
        dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
}

void chip_load_shim(const char *program)
{
    const Chip *chip = chip_of_worker();
    const char *preloaded = getenv("LD_PRELOAD");
    static Arena arena; /* the environment keeps some of it */

    const char *path = chip && !shim_is_loaded(&arena, chip) ? chip_find_shim(&arena, chip) : NULL;
    if (!path)
        return;

    setenv("LD_PRELOAD",
           preloaded && *preloaded ? arena_printf(&arena, "%s:%s", preloaded, path) : path, true);
    choose_chip(&arena, chip);
    executable_restart_worker(program);
}

const char *chip_lack_of_shim(Arena *arena, const Chip *chip)
{
    if (shim_is_loaded(arena, chip))
        return NULL;
    return arena_printf(
        arena,
        "there is no %s in %s. On Debian, `scripts/setup.sh chips` gets it%s. "
        "Elsewhere, install Mesa's drm-shim or build Mesa with -Dtools=drm-shim, and "
        "set %s to its folder",
        shim_file(arena, chip), names_join(arena, shim_folders(arena), " or "),
        chip->driver == &freedreno || chip->driver == &asahi ? " if the system has Mesa 26" : "",
        folder_variable);
}
