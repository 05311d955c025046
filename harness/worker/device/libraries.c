#include "harness/worker/device/libraries.h"

#include "harness/io/system/variables.h"

#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const driver_parts[] = {"_dri.so",    "libgallium", "libLLVM",
                                           "libnvidia-", "libvulkan_", "_mesa.so",
                                           "_nvidia.so", "libmali",    NULL};

/* These are the driver itself where it is not behind glvnd, or else what it stands on. */
static const char *const surrounding_parts[] = {"/libEGL", "/libGLES", "/libglapi",
                                                "/libdrm", "/libvk_",  NULL};

static bool has_part(const char *path, const char *const *parts)
{
    while (*parts && !strstr(path, *parts))
        parts++;
    return *parts != NULL;
}

bool library_is_drivers(const char *path)
{
    return has_part(path, driver_parts) || has_part(path, surrounding_parts);
}

/* A library's notes hold the linker's hash of its content. */
static uint64_t hash_of_notes(const struct dl_phdr_info *library)
{
    uint64_t sum = 0;

    FOR_EACH (const ElfW(Phdr), segment, library->dlpi_phdr, library->dlpi_phnum) {
        if (segment->p_type == PT_NOTE)
            sum += hash_bytes(HASH_START, (const void *)(library->dlpi_addr + segment->p_vaddr),
                              segment->p_memsz);
    }
    return sum;
}

static bool has_build_id(const struct dl_phdr_info *library)
{
    static const struct {
        ElfW(Word) type;
        char owner[4];
    } mark = {NT_GNU_BUILD_ID, "GNU"};

    FOR_EACH (const ElfW(Phdr), segment, library->dlpi_phdr, library->dlpi_phnum) {
        if (segment->p_type == PT_NOTE &&
            memmem((const void *)(library->dlpi_addr + segment->p_vaddr), segment->p_memsz, &mark,
                   sizeof mark))
            return true;
    }
    return false;
}

static uint64_t hash_of_size_and_date(const char *path)
{
    struct stat status = {0};

    stat(path, &status);
    const int64_t facts[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return hash_bytes(HASH_START, facts, sizeof facts);
}

/* Sums, so that order does not count. */
typedef struct Sums {
    uint64_t build;
    uint64_t stamp;
} Sums;

static int add_to_sums(struct dl_phdr_info *library, size_t size_bytes, void *context)
{
    const bool is_driver = has_part(library->dlpi_name, driver_parts);
    Sums *sums = context;
    (void)size_bytes;

    if (is_driver)
        sums->build += hash_of_notes(library);
    if (library_is_drivers(library->dlpi_name))
        sums->stamp += has_build_id(library) ? hash_of_notes(library)
                                             : hash_of_size_and_date(library->dlpi_name);
    return 0;
}

static Sums sums_of_loaded(void)
{
    Sums sums = {0};

    dl_iterate_phdr(add_to_sums, &sums);
    return sums;
}

uint64_t libraries_driver_build(void)
{
    return sums_of_loaded().build;
}

uint64_t libraries_stamp(void)
{
    return sums_of_loaded().stamp;
}

static int add_to_hash(struct dl_phdr_info *library, size_t size_bytes, void *sum)
{
    char path[PATH_MAX];
    (void)size_bytes;

    if (realpath(library->dlpi_name, path))
        *(uint64_t *)sum += hash_text(hash_of_notes(library), path);
    return 0;
}

uint64_t libraries_hash(void)
{
    uint64_t sum = 0;

    dl_iterate_phdr(add_to_hash, &sum);
    return sum;
}

typedef struct Loaded {
    Arena arena;
    Names paths;
} Loaded;

static int add_path(struct dl_phdr_info *library, size_t size_bytes, void *context)
{
    Loaded *loaded = context;
    (void)size_bytes;

    if (*library->dlpi_name)
        names_append(&loaded->arena, &loaded->paths, library->dlpi_name);
    return 0;
}

static bool is_same_file(const char *one, const char *other)
{
    struct stat first;
    struct stat second;

    return stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* `name` is as dlopen takes it: a path, or a name to search for. */
static bool library_is_loaded(const Loaded *loaded, const char *name)
{
    for (int i = 0; i < loaded->paths.count; i++) {
        const char *path = loaded->paths.items[i];

        if (text_equal(path_base(path), name) || (strchr(name, '/') && is_same_file(path, name)))
            return true;
    }
    return false;
}

static bool folder_was_used(Loaded *loaded, const char *folder)
{
    Arena *arena = &loaded->arena;
    const char *variants = path_join(arena, folder, "glibc-hwcaps");

    for (int i = 0; i < loaded->paths.count; i++) {
        const char *path = loaded->paths.items[i];

        if (is_same_file(path, path_join(arena, folder, path_base(path))) ||
            is_same_file(path_folder(arena, path_folder(arena, path)), variants))
            return true;
    }
    return false;
}

static bool manifest_was_used(Loaded *loaded, const char *path)
{
    Arena *arena = &loaded->arena;
    const cJSON *root = json_read(arena, path, MEBIBYTE, IGNORE_PROBLEMS).root;
    const char *name = json_get_text(json_get(root, "ICD"), "library_path");

    if (!name)
        return false;

    /* EGL takes a relative path from the current folder, and Vulkan from the manifest's. */
    return library_is_loaded(loaded, strchr(name, '$') ? path_base(name) : name) ||
           library_is_loaded(loaded, path_join(arena, path_folder(arena, path), name));
}

static bool manifests_were_used(Loaded *loaded, const char *place)
{
    const Names paths = path_is_folder(place) ? folder_list(&loaded->arena, place, IGNORE_PROBLEMS)
                                              : (Names){&place, 1};

    for (int i = 0; i < paths.count; i++) {
        if (manifest_was_used(loaded, paths.items[i]))
            return true;
    }
    return false;
}

/* What these stand for is known only to the loader, so such a place has to be believed. */
static bool has_loader_token(const char *place)
{
    static const char *const tokens[] = {"$ORIGIN", "$LIB",        "$PLATFORM", "${ORIGIN}",
                                         "${LIB}",  "${PLATFORM}", NULL};
    return has_part(place, tokens);
}

static bool place_was_used(Loaded *loaded, PlaceKind kind, const char *place)
{
    if (kind == PLACE_MANIFEST)
        return manifests_were_used(loaded, place);
    return has_loader_token(place) || (kind == PLACE_LIBRARY ? library_is_loaded(loaded, place)
                                                             : folder_was_used(loaded, place));
}

void libraries_describe_places(cJSON *loaded_from)
{
    Loaded loaded = {0};

    dl_iterate_phdr(add_path, &loaded);
    for (const PlaceVariable *variable = place_variables; variable->name; variable++) {
        const char *value = getenv(variable->name);
        if (!value)
            continue;

        const Names places = places_in(&loaded.arena, variable, value);
        cJSON *used = json_add_array(loaded_from, variable->name);
        for (int i = 0; i < places.count; i++) {
            if (place_was_used(&loaded, variable->kind, places.items[i]))
                json_add_text(used, NULL, places.items[i]);
        }
    }
    arena_free(&loaded.arena);
}

const char *libraries_idle_place(Arena *arena, Names others)
{
    Loaded all = {0};
    Loaded driver = {0};
    Loaded theirs = {.paths = others};
    const char *idle = NULL;

    dl_iterate_phdr(add_path, &all);
    for (int i = 0; i < all.paths.count; i++) {
        if (library_is_drivers(all.paths.items[i]))
            names_append(&driver.arena, &driver.paths, all.paths.items[i]);
    }

    for (const PlaceVariable *variable = place_variables; variable->name; variable++) {
        const char *value = getenv(variable->name);
        const Names places = places_in(arena, variable, value ? value : "");

        for (int i = 0; i < places.count; i++) {
            if (place_was_used(&driver, variable->kind, places.items[i]) &&
                !place_was_used(&theirs, variable->kind, places.items[i]))
                idle = arena_printf(arena, "%s=%s", variable->name, places.items[i]);
        }
    }

    arena_free(&all.arena);
    arena_free(&driver.arena);
    arena_free(&theirs.arena);
    return idle;
}
