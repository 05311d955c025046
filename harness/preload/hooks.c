/* The calls of EGL, GLX and GL that this library takes over. A program gets a function by linking,
 * from dlsym or from GetProcAddress, and each way has to lead here. */
#include "harness/preload/frames.h"
#include "harness/preload/orders.h"
#include "harness/preload/symbols.h"
#include "harness/worker/device/platform.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

EXPORTED unsigned eglSwapBuffers(void *display, void *surface);
EXPORTED void glXSwapBuffers(void *display, unsigned long drawable);
EXPORTED unsigned eglMakeCurrent(void *display, void *draw, void *read, void *context);
EXPORTED int glXMakeCurrent(void *display, unsigned long drawable, void *context);
EXPORTED int glXMakeContextCurrent(void *display, unsigned long draw, unsigned long read,
                                   void *context);
EXPORTED void *eglGetPlatformDisplay(unsigned platform, void *native, const void *attributes);
EXPORTED void glBeginQuery(unsigned target, unsigned query);
EXPORTED Function eglGetProcAddress(const char *name);
EXPORTED Function glXGetProcAddress(const char *name);
EXPORTED Function glXGetProcAddressARB(const char *name);

typedef enum HookId {
    HOOK_EGL_SWAP,
    HOOK_EGL_DAMAGE_KHR,
    HOOK_EGL_DAMAGE_EXT,
    HOOK_GLX_SWAP,
    HOOK_EGL_CURRENT,
    HOOK_GLX_CURRENT,
    HOOK_GLX_CONTEXT_CURRENT,
    HOOK_DISPLAY,
    HOOK_DISPLAY_EXT,
    HOOK_QUERY,
    HOOK_QUERY_ARB,
    HOOK_EGL_ADDRESS,
    HOOK_GLX_ADDRESS,
    HOOK_GLX_ADDRESS_ARB,
    HOOK_COUNT,
} HookId;

typedef struct Hook {
    const char *name;
    Function own;
    Function real;
} Hook;

typedef Function (*AddressFinder)(const char *name);
typedef void *(*DisplayFinder)(unsigned platform, void *native, const void *attributes);

static Hook hooks[HOOK_COUNT];

static Function real(HookId id)
{
    if (!hooks[id].real)
        hooks[id].real = real_function(hooks[id].name);

    /* A program may have loaded EGL alone, which exports no function of GL. */
    if (!hooks[id].real)
        hooks[id].real = ((AddressFinder)real_function("eglGetProcAddress"))(hooks[id].name);
    return hooks[id].real;
}

unsigned eglSwapBuffers(void *display, void *surface)
{
    unsigned swapped = 1;

    if (frames_end(&(Window){.display = display, .egl_surface = surface}))
        swapped = ((unsigned (*)(void *, void *))real(HOOK_EGL_SWAP))(display, surface);
    frames_begin();
    return swapped;
}

/* The damage is only a hint. */
static unsigned swap_with_damage(void *display, void *surface, const int *rectangles, int count)
{
    (void)rectangles;
    (void)count;
    return eglSwapBuffers(display, surface);
}

void glXSwapBuffers(void *display, unsigned long drawable)
{
    if (frames_end(&(Window){.display = display, .glx_drawable = drawable}))
        ((void (*)(void *, unsigned long))real(HOOK_GLX_SWAP))(display, drawable);
    frames_begin();
}

unsigned eglMakeCurrent(void *display, void *draw, void *read, void *context)
{
    frames_note_context(context);
    return ((unsigned (*)(void *, void *, void *, void *))real(HOOK_EGL_CURRENT))(display, draw,
                                                                                  read, context);
}

int glXMakeCurrent(void *display, unsigned long drawable, void *context)
{
    frames_note_context(context);
    return ((int (*)(void *, unsigned long, void *))real(HOOK_GLX_CURRENT))(display, drawable,
                                                                            context);
}

int glXMakeContextCurrent(void *display, unsigned long draw, unsigned long read, void *context)
{
    frames_note_context(context);
    return ((int (*)(void *, unsigned long, unsigned long, void *))real(HOOK_GLX_CONTEXT_CURRENT))(
        display, draw, read, context);
}

/* A program without windows gets the worker's device. */
static void *find_display(HookId id, unsigned platform, void *native, const void *attributes)
{
    enum {
        EGL_ON_DEVICE = 0x313F,
        EGL_SURFACELESS = 0x31DD,
    };
    const char *wanted = getenv(PRELOAD_DEVICE_VARIABLE);
    void *devices[MAX_EGL_DEVICES];
    int count = 0;

    if (wanted && (platform == EGL_ON_DEVICE || platform == EGL_SURFACELESS)) {
        const Function list = ((AddressFinder)real(HOOK_EGL_ADDRESS))("eglQueryDevicesEXT");
        const long index = strtol(wanted, NULL, 10);

        if (list && ((unsigned (*)(int, void **, int *))list)(MAX_EGL_DEVICES, devices, &count) &&
            index < count)
            return ((DisplayFinder)real(id))(EGL_ON_DEVICE, devices[index], NULL);
    }
    return ((DisplayFinder)real(id))(platform, native, attributes);
}

void *eglGetPlatformDisplay(unsigned platform, void *native, const void *attributes)
{
    return find_display(HOOK_DISPLAY, platform, native, attributes);
}

static void *find_display_ext(unsigned platform, void *native, const void *attributes)
{
    return find_display(HOOK_DISPLAY_EXT, platform, native, attributes);
}

void glBeginQuery(unsigned target, unsigned query)
{
    frames_note_query(target);
    ((void (*)(unsigned, unsigned))real(HOOK_QUERY))(target, query);
}

static void begin_query_arb(unsigned target, unsigned query)
{
    frames_note_query(target);
    ((void (*)(unsigned, unsigned))real(HOOK_QUERY_ARB))(target, query);
}

static Hook *hook_named(const char *name)
{
    for (Hook *hook = hooks; hook < hooks + HOOK_COUNT; hook++) {
        if (strcmp(hook->name, name) == 0)
            return hook;
    }
    return NULL;
}

/* What the program gets in place of a function that it has looked up. */
static Function replace(Hook *hook, Function found)
{
    if (!hook || !found || found == hook->own)
        return found;
    if (!hook->real)
        hook->real = found;
    return hook->own;
}

Function eglGetProcAddress(const char *name)
{
    return replace(hook_named(name), ((AddressFinder)real(HOOK_EGL_ADDRESS))(name));
}

Function glXGetProcAddress(const char *name)
{
    return replace(hook_named(name), ((AddressFinder)real(HOOK_GLX_ADDRESS))(name));
}

Function glXGetProcAddressARB(const char *name)
{
    return replace(hook_named(name), ((AddressFinder)real(HOOK_GLX_ADDRESS_ARB))(name));
}

#ifdef __GLIBC__
/* dlsym searches from its caller's place, so the real one has to be reached by a tail call. That is
 * why this library is always built with -O2. */
EXPORTED void *dlsym(void *restrict handle, const char *restrict name)
{
    Hook *hook = hook_named(name);

    if (hook && handle != RTLD_NEXT && code_is_programs(CALLER))
        return address_of(replace(hook, function_at(real_dlsym()(handle, name))));
    return real_dlsym()(handle, name);
}
#endif

static Hook hooks[HOOK_COUNT] = {
    [HOOK_EGL_SWAP] = {"eglSwapBuffers", (Function)eglSwapBuffers},
    [HOOK_EGL_DAMAGE_KHR] = {"eglSwapBuffersWithDamageKHR", (Function)swap_with_damage},
    [HOOK_EGL_DAMAGE_EXT] = {"eglSwapBuffersWithDamageEXT", (Function)swap_with_damage},
    [HOOK_GLX_SWAP] = {"glXSwapBuffers", (Function)glXSwapBuffers},
    [HOOK_EGL_CURRENT] = {"eglMakeCurrent", (Function)eglMakeCurrent},
    [HOOK_GLX_CURRENT] = {"glXMakeCurrent", (Function)glXMakeCurrent},
    [HOOK_GLX_CONTEXT_CURRENT] = {"glXMakeContextCurrent", (Function)glXMakeContextCurrent},
    [HOOK_DISPLAY] = {"eglGetPlatformDisplay", (Function)eglGetPlatformDisplay},
    [HOOK_DISPLAY_EXT] = {"eglGetPlatformDisplayEXT", (Function)find_display_ext},
    [HOOK_QUERY] = {"glBeginQuery", (Function)glBeginQuery},
    [HOOK_QUERY_ARB] = {"glBeginQueryARB", (Function)begin_query_arb},
    [HOOK_EGL_ADDRESS] = {"eglGetProcAddress", (Function)eglGetProcAddress},
    [HOOK_GLX_ADDRESS] = {"glXGetProcAddress", (Function)glXGetProcAddress},
    [HOOK_GLX_ADDRESS_ARB] = {"glXGetProcAddressARB", (Function)glXGetProcAddressARB},
};
