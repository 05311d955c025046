#include "harness/preload/symbols.h"

#include "harness/worker/device/libraries.h"

#include <dlfcn.h>
#include <string.h>

/* ISO C has no cast between the two. */
typedef union Pointer {
    void *address;
    Function function;
} Pointer;

Function function_at(void *address)
{
    return (Pointer){.address = address}.function;
}

void *address_of(Function function)
{
    return (Pointer){.function = function}.address;
}

SymbolFinder real_dlsym(void)
{
#ifdef __GLIBC__
    /* The version since glibc 2.34, and the first on each architecture. */
    static const char *const versions[] = {"GLIBC_2.34", "GLIBC_2.2.5", "GLIBC_2.17",
                                           "GLIBC_2.27", "GLIBC_2.4",   "GLIBC_2.0"};
    static void *found;

    for (int i = 0; !found && i < COUNT_OF(versions); i++)
        found = dlvsym(RTLD_NEXT, "dlsym", versions[i]);
    return (SymbolFinder)function_at(found);
#else
    return dlsym;
#endif
}

Function real_function(const char *name)
{
    static const char *const loaders[] = {"libEGL.so.1", "libGL.so.1", "libGLX.so.0"};
    void *found = real_dlsym()(RTLD_NEXT, name);

    for (int i = 0; !found && i < COUNT_OF(loaders); i++) {
        void *library = dlopen(loaders[i], RTLD_LAZY | RTLD_NOLOAD);
        found = library ? real_dlsym()(library, name) : NULL;
    }
    return function_at(found);
}

static bool library_is_programs(const char *path)
{
    static const char *const others[] = {
        "libsm4bench-preload", "/proc/",   "/libGL.", "/libGLX", "/libxcb",
        "/libwayland",         "_drm_shim"};

    for (int i = 0; i < COUNT_OF(others); i++) {
        if (strstr(path, others[i]))
            return false;
    }
    return !library_is_drivers(path);
}

/* dladdr takes microseconds, and a program may read its clock thousands of times in a frame. */
bool code_is_programs(void *address)
{
    static _Thread_local struct {
        const void *address;
        bool is_programs;
    } known[61];
    const size_t slot = (uintptr_t)address % COUNT_OF(known);
    Dl_info place;

    if (known[slot].address != address) {
        known[slot].is_programs = !dladdr(address, &place) || library_is_programs(place.dli_fname);
        known[slot].address = address;
    }
    return known[slot].is_programs;
}
