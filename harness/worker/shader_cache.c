#include "harness/worker/shader_cache.h"

#include "harness/io/file.h"
#include "harness/io/system/variables.h"

#include <fcntl.h>
#include <inttypes.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Together they may take as much as Mesa allows its one cache. */
enum {
    MOST_CACHES = 32,
    MOST_MEBIBYTES = 32,
    NAME_DIGITS = 16,
};

/* Mesa's variables, under their present and former names, and NVIDIA's. Other drivers go by
 * XDG_CACHE_HOME. */
void shader_cache_move_to(const char *folder)
{
    setenv("MESA_SHADER_CACHE_DIR", folder, true);
    unsetenv("MESA_GLSL_CACHE_DIR");
    setenv("__GL_SHADER_DISK_CACHE_PATH", folder, true);
    setenv("XDG_CACHE_HOME", folder, true);
}

void shader_cache_switch(bool on)
{
    setenv("MESA_SHADER_CACHE_DISABLE", on ? "false" : "true", true);
    setenv("MESA_GLSL_CACHE_DISABLE", on ? "false" : "true", true);
    setenv("__GL_SHADER_DISK_CACHE", on ? "1" : "0", true);
}

static const char *folder_of_caches(Arena *arena)
{
    const char *cache_home = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");

    if (cache_home && *cache_home == '/')
        return path_join(arena, cache_home, "sm4bench");
    if (!home || *home != '/') {
        const struct passwd *user = getpwuid(geteuid());
        home = user ? user->pw_dir : NULL;
    }
    return home ? path_join(arena, home, ".cache/sm4bench") : NULL;
}

/* It is remembered, since shader_cache_move_to changes a variable that it depends on. */
const char *cache_folder(void)
{
    static Arena arena;
    static const char *folder;

    if (!folder)
        folder = folder_of_caches(&arena);
    return folder;
}

/* A sum, since the order of the variables means nothing. */
static uint64_t hash_of_driver_variables(void)
{
    uint64_t sum = 0;

    for (char **entry = environ; *entry; entry++) {
        if (variable_steers_driver(*entry) && !variable_places_cache(*entry))
            sum += hash_text(HASH_START, *entry);
    }
    return sum;
}

static void remove_oldest_if_too_many(Arena *arena, const char *parent)
{
    const Names paths = folder_list(arena, parent, IGNORE_PROBLEMS);
    const char *oldest = NULL;
    time_t oldest_time = 0;
    int count = 0;

    for (int i = 0; i < paths.count; i++) {
        const char *name = path_base(paths.items[i]);
        struct stat status;

        if (strlen(name) != NAME_DIGITS || strspn(name, "0123456789abcdef") != NAME_DIGITS ||
            lstat(paths.items[i], &status) != 0)
            continue;

        count++;
        if (!oldest || status.st_mtime < oldest_time) {
            oldest = paths.items[i];
            oldest_time = status.st_mtime;
        }
    }

    if (count >= MOST_CACHES && folder_remove(oldest))
        remove_oldest_if_too_many(arena, parent);
}

/* Marks it as used, or makes it. */
static bool open_folder(Arena *arena, const char *folder)
{
    if (utimensat(AT_FDCWD, folder, NULL, 0) == 0)
        return true;

    remove_oldest_if_too_many(arena, path_folder(arena, folder));
    return folder_prepare(folder, IGNORE_PROBLEMS) == 0;
}

void shader_cache_choose(uint64_t configuration)
{
    Arena scratch = {0};
    const char *parent = cache_folder();
    const uint64_t key = configuration + hash_of_driver_variables();
    const char *folder =
        parent ? arena_printf(&scratch, "%s/%0*" PRIx64, parent, NAME_DIGITS, key) : NULL;

    if (folder && open_folder(&scratch, folder)) {
        shader_cache_move_to(folder);
        setenv("MESA_SHADER_CACHE_MAX_SIZE", arena_printf(&scratch, "%dM", MOST_MEBIBYTES), true);
        setenv("__GL_SHADER_DISK_CACHE_SIZE",
               arena_printf(&scratch, "%d", MOST_MEBIBYTES * MEBIBYTE), true);
    } else {
        shader_cache_switch(false);
    }
    arena_free(&scratch);
}
