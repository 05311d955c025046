#include "harness/worker/programs/preloaded.h"

#include "harness/io/system/clock.h"
#include "harness/io/system/executable.h"
#include "harness/io/system/variables.h"
#include "harness/worker/device/libraries.h"

#include <epoxy/gl.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static const char library_name[] = "libsm4bench-preload.so";

/* Beside the program in a build, and under lib once installed. */
static const char *find_library(Stage *stage)
{
    static const char *const places[] = {".", "../lib/sm4bench"};
    Arena *arena = stage->arena;
    const char *folder = path_folder(arena, executable_path());

    for (int i = 0; i < COUNT_OF(places); i++) {
        const char *path = arena_printf(arena, "%s/%s/%s", folder, places[i], library_name);

        /* LD_PRELOAD would split the path at these. */
        if (path_exists(path) && strpbrk(path, " :"))
            return arena_printf(arena, "/proc/%d/fd/%d/%s", (int)getpid(),
                                open(path_folder(arena, path), O_RDONLY | O_CLOEXEC), library_name);
        if (path_exists(path))
            return path;
    }
    stage_fail(stage, STATUS_ERROR, "there is no %s in %s, or in ../lib/sm4bench from there",
               library_name, folder);
    return "";
}

static void set(Child *child, const char *name, const char *value)
{
    names_printf(child->stage->arena, &child->variables, "%s=%s", name, value);
}

static bool has_display(const Child *child)
{
    return variable_in_force(child->variables, "DISPLAY") ||
           variable_in_force(child->variables, "WAYLAND_DISPLAY");
}

/* An abstract socket needs no folder, and outlasts a launcher that closes its descriptors. */
void preloaded_prepare(Preloaded *program, DeviceAddress device)
{
    Child *child = &program->child;
    Arena *arena = child->stage->arena;
    const char *others = getenv("LD_PRELOAD");
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "sm4bench-%s", unique_id(arena));
    program->socket = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (program->socket < 0 ||
        bind(program->socket, (const struct sockaddr *)&address, sizeof address) != 0 ||
        listen(program->socket, 1) != 0)
        stage_fail(child->stage, STATUS_ERROR, "cannot open a socket: %s", strerror(errno));

    set(child, PRELOAD_SOCKET_VARIABLE, address.sun_path + 1);
    set(child, "LD_PRELOAD",
        arena_printf(arena, "%s:%s", find_library(child->stage), others ? others : ""));
    if (device.platform == PLATFORM_EGL_DEVICE)
        set(child, PRELOAD_DEVICE_VARIABLE, arena_printf(arena, "%d", device.index));
    if (!has_display(child) && !getenv("SDL_VIDEODRIVER"))
        set(child, "SDL_VIDEODRIVER", "offscreen");
    if (!getenv("SDL_AUDIODRIVER"))
        set(child, "SDL_AUDIODRIVER", "dummy");
}

static const char *progress_of(const Preloaded *program)
{
    return program->frames == 0 ? "without a call of eglSwapBuffers or glXSwapBuffers"
                                : arena_printf(program->child.stage->arena,
                                               "after frame %ld or later", program->frames);
}

/* A closed socket comes a moment before the end of the process, or long before that of others. */
static void explain_loss(Preloaded *program)
{
    Child *child = &program->child;

    child->timeout_seconds = 1;
    const ChildEvent event = child_await(child, -1);
    if (event == CHILD_SILENT)
        stage_fail(child->stage, STATUS_ERROR, "the process of %s that draws has ended %s",
                   child->name, progress_of(program));
    child_fail(child, event, progress_of(program));
}

static void receive(Preloaded *program, void *data, size_t size_bytes)
{
    for (size_t done = 0; done < size_bytes && stage_ok(program->child.stage);) {
        const ChildEvent event = child_await(&program->child, program->socket);
        const ssize_t size = event == CHILD_READABLE
                                 ? read(program->socket, (char *)data + done, size_bytes - done)
                                 : 0;

        if (event != CHILD_READABLE)
            child_fail(&program->child, event, progress_of(program));
        else if (size <= 0)
            explain_loss(program);
        else
            done += (size_t)size;
    }
}

/* Any user can connect to an abstract socket. */
static void accept_own_process(Preloaded *program)
{
    Child *child = &program->child;
    ChildEvent event = CHILD_READABLE;

    while ((event = child_await(child, program->socket)) == CHILD_READABLE) {
        const int accepted = accept4(program->socket, NULL, NULL, SOCK_CLOEXEC);
        struct ucred peer = {0};

        if (getsockopt(accepted, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0 &&
            peer.uid == geteuid()) {
            close(program->socket);
            program->socket = accepted;
            return;
        }
        close(accepted);
    }

    const bool may_need_display =
        event == CHILD_ENDED && child->status != 0 && child->folder && !has_display(child);
    child_fail(child, event,
               may_need_display ? "before its first frame. There is no display: if it needs X, put "
                                  "`xvfb-run -a` in front of sm4bench"
                                : progress_of(program));
}

static void verify_driver(Preloaded *program, const char *renderer, Names libraries)
{
    Stage *stage = program->child.stage;
    const char *own = (const char *)glGetString(GL_RENDERER);
    const char *idle = libraries_idle_place(stage->arena, libraries);

    if (!text_equal(renderer, own))
        stage_fail(
            stage, STATUS_ERROR,
            "%s draws on %s, and the device that is measured is %s; --device chooses another",
            program->child.name, renderer, own);
    else if (idle)
        stage_fail(stage, STATUS_ERROR,
                   "%s has no effect on %s, so the driver would not be the one that you mean", idle,
                   program->child.name);
}

void preloaded_connect(Preloaded *program)
{
    Stage *stage = program->child.stage;
    Outcome first = {0};
    Names libraries = {0};

    if (stage_ok(stage))
        accept_own_process(program);
    receive(program, &first, sizeof first);
    if (!stage_ok(stage))
        return;

    char *paths = arena_alloc(stage->arena, first.payload_bytes + 1, 1);
    receive(program, paths, first.payload_bytes);
    for (const char *path = paths; path < paths + first.payload_bytes; path += strlen(path) + 1)
        names_append(stage->arena, &libraries, path);

    program->frames = 1;
    verify_driver(program, first.renderer, libraries);
}

Outcome preloaded_order(Preloaded *program, Order order)
{
    Outcome outcome = {0};

    order.allowed = cores_allowed();
    if (stage_ok(program->child.stage))
        send(program->socket, &order, sizeof order, MSG_NOSIGNAL);
    receive(program, &outcome, sizeof outcome);
    program->frames += order.frames;
    return outcome;
}

Image preloaded_picture(Preloaded *program, Order order, Arena *arena)
{
    Stage *stage = program->child.stage;

    order.picture = true;
    const Outcome outcome = preloaded_order(program, order);
    const size_t size_bytes = (size_t)outcome.width * outcome.height * 4;

    if (size_bytes == 0 || size_bytes != outcome.payload_bytes)
        stage_fail(stage, STATUS_ERROR, "the window of %s cannot be read", program->child.name);
    if (!stage_ok(stage))
        return (Image){0};

    const Image picture = image_create(arena, outcome.width, outcome.height);
    receive(program, picture.rgba, size_bytes);
    for (size_t alpha = 3; alpha < size_bytes; alpha += 4)
        picture.rgba[alpha] = UINT8_MAX;
    return picture;
}
