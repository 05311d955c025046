#include "harness/preload/frames.h"

#include "bench/gl/features.h"
#include "harness/io/descriptor.h"
#include "harness/preload/orders.h"
#include "harness/preload/program_clock.h"
#include "harness/worker/device/counters.h"

#include <epoxy/gl.h>
#include <link.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* Of the processes that a command starts, the first to swap is the one that is measured. */
typedef enum Role {
    ROLE_UNDECIDED,
    ROLE_MEASURED,
    ROLE_BYSTANDER,
} Role;

static struct {
    Role role;
    int socket;
    bool counts_for_itself;
    _Atomic(const void *) context; /* of the first swap */
    atomic_int current_contexts;   /* on all threads */
    atomic_bool has_several_contexts;

    Order order;
    bool begun;
    int frames_left;
    Stopwatch stopwatch;
    Usage usage;
    double slept_ms;
    GLuint timestamps[2]; /* 0 if none are taken */
    bool counting;
    CounterQueries counters;
} state;

static _Thread_local const void *current_context;

/* Returns false if the worker has gone. */
static bool trade_for_order(const Outcome *outcome, const void *payload)
{
    if (!descriptor_write(state.socket, outcome, sizeof *outcome) ||
        !descriptor_write(state.socket, payload, outcome->payload_bytes) ||
        !descriptor_read(state.socket, &state.order, sizeof state.order))
        return false;

    state.frames_left = state.order.frames;
    state.begun = false;
    return true;
}

static void stand_aside(void)
{
    if (state.role != ROLE_BYSTANDER)
        close(state.socket);
    state.role = ROLE_BYSTANDER;
}

static int list_library(struct dl_phdr_info *library, size_t size_bytes, void *stream)
{
    (void)size_bytes;
    fwrite(library->dlpi_name, 1, strlen(library->dlpi_name) + 1, stream);
    return 0;
}

static bool introduce(void)
{
    const char *name = getenv(PRELOAD_SOCKET_VARIABLE);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    Outcome outcome = {0};
    char *paths = NULL;

    state.socket = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "%s", name ? name : "");
    if (!name || connect(state.socket, (const struct sockaddr *)&address, sizeof address) != 0)
        return false;

    FILE *stream = open_memstream(&paths, &outcome.payload_bytes);
    if (!stream)
        return false;
    dl_iterate_phdr(list_library, stream);
    fclose(stream);

    const char *renderer = (const char *)glGetString(GL_RENDERER);
    snprintf(outcome.renderer, sizeof outcome.renderer, "%s", renderer ? renderer : "no context");

    const bool accepted = trade_for_order(&outcome, paths);
    free(paths);
    return accepted;
}

static void take_core(const Order *order)
{
    cores_allow(order->allowed);
    if (order->core == ANY_CORE)
        core_release();
    else if (order->one_core)
        core_hold_all_threads(order->core, order->share);
    else
        core_move_to(order->core);
}

/* Timestamps, since the program may have a GL_TIME_ELAPSED query of its own running. */
static void start_clocks(void)
{
    GLint bits = 0;

    if (state.order.timestamps && !state.has_several_contexts && has_feature(FEATURE_TIMER))
        glGetQueryiv(GL_TIMESTAMP, GL_QUERY_COUNTER_BITS, &bits);
    if (bits > 0)
        glGenQueries(2, state.timestamps);

    glFinish();
    state.slept_ms = program_clock_slept_ms();
    state.usage = usage_now();
    stopwatch_start(&state.stopwatch);
    if (bits > 0)
        glQueryCounter(state.timestamps[0], GL_TIMESTAMP);
}

static void begin_order(void)
{
    const Order *order = &state.order;

    state.begun = true;
    if (state.current_contexts > 1)
        state.has_several_contexts = true;
    take_core(order);
    if (order->awaits_idle)
        threads_await_idle();
    if (order->wipes)
        window_wipe();

    state.counting = order->counts && !state.counts_for_itself && !state.has_several_contexts &&
                     epoxy_gl_version() >= 33 && counters_are_offered();
    if (state.counting)
        state.counters = counters_begin();
    start_clocks();
}

/* With a buffer bound for them, the results would be written into the program's buffer. */
static GLint unbind_query_buffer(void)
{
    GLint buffer = 0;

    if (!api_is_es() &&
        (epoxy_gl_version() >= 44 || epoxy_has_gl_extension("GL_ARB_query_buffer_object")))
        glGetIntegerv(GL_QUERY_BUFFER_BINDING, &buffer);
    if (buffer)
        glBindBuffer(GL_QUERY_BUFFER, 0);
    return buffer;
}

static double ms_between_timestamps(void)
{
    GLuint64 ns[2] = {0};

    for (int i = 0; i < 2; i++)
        glGetQueryObjectui64v(state.timestamps[i], GL_QUERY_RESULT, &ns[i]);
    glDeleteQueries(2, state.timestamps);
    memset(state.timestamps, 0, sizeof state.timestamps);
    return ns[1] > ns[0] ? (double)(ns[1] - ns[0]) * 1e-6 : 0;
}

static void stop_clocks(Outcome *outcome)
{
    /* In another context, the same names may be the program's own. */
    if (current_context != state.context) {
        memset(state.timestamps, 0, sizeof state.timestamps);
        state.counting = false;
    }

    if (state.timestamps[1])
        glQueryCounter(state.timestamps[1], GL_TIMESTAMP);
    outcome->timing = stopwatch_stop(&state.stopwatch);
    outcome->usage = usage_since(state.usage);
    outcome->slept_ms = program_clock_slept_ms() - state.slept_ms;

    const GLint buffer = state.timestamps[1] || state.counting ? unbind_query_buffer() : 0;
    const double gpu_ms = state.timestamps[1] ? ms_between_timestamps() : 0;

    outcome->timing.gpu_ms = outcome->timing.disjoint || state.has_several_contexts ? 0 : gpu_ms;
    outcome->counted = state.counting && !state.has_several_contexts;
    if (state.counting)
        counters_end(&state.counters, outcome->counters);
    if (buffer)
        glBindBuffer(GL_QUERY_BUFFER, (GLuint)buffer);
}

static void complete_order(const Window *window)
{
    const Size size = state.order.picture ? window_size(window) : (Size){0};
    Outcome outcome = {.width = size.width, .height = size.height};
    uint8_t *rgba = NULL;

    if (state.begun)
        stop_clocks(&outcome);
    if (state.order.picture) {
        rgba = window_read(size);
        outcome.payload_bytes = rgba ? (size_t)size.width * size.height * 4 : 0;
    }

    outcome.has_several_contexts = state.has_several_contexts;
    outcome.resident_bytes = resident_bytes();
    if (!trade_for_order(&outcome, rgba))
        _exit(0);
    free(rgba);
}

bool frames_end(const Window *window)
{
    if (state.role == ROLE_UNDECIDED && introduce()) {
        state.role = ROLE_MEASURED;
        state.context = current_context;
        pthread_atfork(NULL, NULL, stand_aside);
    } else if (state.role == ROLE_MEASURED) {
        glFlush();
        state.frames_left--;
    } else {
        stand_aside();
    }

    while (state.role == ROLE_MEASURED && state.frames_left == 0)
        complete_order(window);

    const bool plays = state.role == ROLE_BYSTANDER || state.order.plays;
    program_clock_end_frame(plays);
    return plays;
}

void frames_begin(void)
{
    if (state.role == ROLE_MEASURED && !state.begun)
        begin_order();
}

void frames_note_query(unsigned target)
{
    state.counts_for_itself |=
        target == GL_GEOMETRY_SHADER_INVOCATIONS ||
        (target >= GL_VERTICES_SUBMITTED && target <= GL_CLIPPING_OUTPUT_PRIMITIVES);
}

void frames_note_context(const void *context)
{
    state.current_contexts += (context != NULL) - (current_context != NULL);
    current_context = context;
    if (context && state.context && context != state.context)
        state.has_several_contexts = true;
    if (context)
        program_clock_join();
}
