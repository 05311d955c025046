#include "harness/measure/discover.h"

#include "harness/measure/process.h"
#include "harness/results/machine.h"
#include "harness/results/store.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A short --timeout is meant for cases, and must not cut off a driver's first start. */
static const double least_timeout_seconds = 30;

static const char *const platform_names[] = {"egl-device", "egl-surfaceless", "glfw"};

/* A device whose worker is waiting to be asked for the audit. */
typedef struct Candidate {
    Device device;
    Process process;
} Candidate;

typedef struct Search {
    Arena *arena;
    const DeviceQuery *query;
    Candidate *candidates;
    int count;
    Problems failures;
} Search;

static Answer await(const Search *search, Process *process)
{
    return process_await(process, fmax(search->query->timeout_seconds, least_timeout_seconds));
}

static bool take_description(Search *search, Device *device, Answer answer)
{
    const char *where = device->address.platform == PLATFORM_EGL_DEVICE
                            ? arena_printf(search->arena, "EGL device %d", device->address.index)
                            : platform_names[device->address.platform];
    if (answer.reply.status != STATUS_OK)
        return problem(&search->failures, where, "%s", answer.text);

    const Document document =
        json_parse(search->arena, where, arena_text(search->arena, answer.text), &search->failures);
    if (json_get(document.root, "timer_audit")) {
        json_add_text(document.root, "platform", platform_names[device->address.platform]);
        machine_describe(document.root, device->variables);
    }

    device->environment = environment_read(&document, document.root);
    device->counts_primitives = json_bool(&document, document.root, "counts_primitives", false);
    return document.root != NULL;
}

/* Returns how many devices EGL lists. */
static int try_address(Search *search, DeviceAddress address)
{
    Candidate candidate = {.device = {.number = address.index,
                                      .address = address,
                                      .variables = search->query->variables}};

    process_start(&candidate.process, search->query->variables);
    process_ask(&candidate.process, &(Request){REQUEST_PROBE, .address = address}, "");

    const Answer first = await(search, &candidate.process);
    if (take_description(search, &candidate.device,
                         first.reply.status == STATUS_OK ? await(search, &candidate.process)
                                                         : first))
        *ARENA_PUSH(search->arena, search->candidates, search->count) = candidate;
    else
        process_stop(&candidate.process);
    return first.reply.egl_devices;
}

static void find_candidates(Search *search)
{
    const Backend backend = search->query->backend;

    for (int index = 0, count = 1; backend != BACKEND_GLFW && index < count; index++) {
        const int listed = try_address(search, (DeviceAddress){PLATFORM_EGL_DEVICE, index});
        count = listed > count ? listed : count;
    }

    if (search->count == 0 && backend != BACKEND_GLFW)
        try_address(search, (DeviceAddress){PLATFORM_EGL_SURFACELESS, 0});
    if (search->count == 0 && backend != BACKEND_EGL)
        try_address(search, (DeviceAddress){PLATFORM_GLFW, 0});
}

static bool is_wanted(const Device *device, const char *wanted)
{
    /* More than two digits are a model number, as in --device 4090. */
    if (wanted && *wanted && strlen(wanted) <= 2 && wanted[strspn(wanted, "0123456789")] == '\0')
        return device->number == strtol(wanted, NULL, 10);
    return !wanted || strcasestr(device->environment.renderer, wanted);
}

/* Mesa's switch does not reach devices that are opened by number, so it is honoured here. */
static bool software_is_wanted(Names variables)
{
    static const char assignment[] = "LIBGL_ALWAYS_SOFTWARE=";
    const char *value = getenv("LIBGL_ALWAYS_SOFTWARE");

    for (int i = 0; i < variables.count; i++) {
        if (text_starts_with(variables.items[i], assignment))
            value = variables.items[i] + strlen(assignment);
    }
    return value && (text_equal(value, "1") || text_is_keyword(value, "true"));
}

static const Candidate *best_candidate(const Search *search)
{
    const bool software = software_is_wanted(search->query->variables);
    const Candidate *best = NULL;

    for (int i = 0; i < search->count; i++) {
        const Candidate *candidate = &search->candidates[i];
        const bool better = !best || (best->device.environment.software != software &&
                                      candidate->device.environment.software == software);

        if (is_wanted(&candidate->device, search->query->device) && better)
            best = candidate;
    }
    return best;
}

static void explain_none(const Search *search, bool any_work, Problems *problems)
{
    if (!any_work) {
        problem(problems, "sm4bench",
                "no OpenGL 3.3 device works here; without a GPU, install libegl1, libegl-mesa0 and "
                "libgl1-mesa-dri");
        text_add(&problems->lines, text_string(&search->failures.lines));
        return;
    }

    Names names = {0};
    for (int i = 0; i < search->count; i++) {
        const Device *device = &search->candidates[i].device;
        names_append(
            search->arena, &names,
            arena_printf(search->arena, "%d, %s", device->number, device->environment.renderer));
    }
    problem(problems, "sm4bench", "no device matches \"%s\"; there is: %s", search->query->device,
            names_join(search->arena, names, "; "));
}

static Devices discover(Arena *arena, const DeviceQuery *query, bool only_best, Problems *problems)
{
    Search search = {.arena = arena, .query = query};
    Devices devices = {0};

    find_candidates(&search);
    const Candidate *best = best_candidate(&search);

    for (int i = 0; i < search.count; i++) {
        Candidate *candidate = &search.candidates[i];

        if (only_best ? candidate == best : is_wanted(&candidate->device, query->device)) {
            process_ask(&candidate->process, &(Request){.kind = REQUEST_AUDIT}, "");
            if (take_description(&search, &candidate->device, await(&search, &candidate->process)))
                *ARENA_PUSH(arena, devices.items, devices.count) = candidate->device;
        }
        process_stop(&candidate->process);
    }

    devices.any_work = devices.count > 0 || (search.count > 0 && !best);
    if (devices.count == 0)
        explain_none(&search, devices.any_work, problems);
    problems_free(&search.failures);
    return devices;
}

Devices devices_list(Arena *arena, const DeviceQuery *query, Problems *problems)
{
    return discover(arena, query, false, problems);
}

Devices devices_choose(Arena *arena, const DeviceQuery *query, Problems *problems)
{
    return discover(arena, query, true, problems);
}
