#include "harness/engine/launch/discover.h"

#include "harness/engine/launch/gpus.h"
#include "harness/engine/launch/interrupt.h"
#include "harness/engine/launch/places.h"
#include "harness/engine/launch/prime.h"
#include "harness/io/system/executable.h"
#include "harness/io/system/variables.h"
#include "harness/results/machine.h"
#include "harness/results/store.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A short --timeout is meant for cases, and must not cut off a driver's first start. */
static const double least_timeout_seconds = 30;

static const char *const platform_names[] = {"egl-device", "egl-surfaceless", "glfw"};

typedef struct Search {
    Arena *arena;
    const DeviceQuery *query;
    Devices candidates; /* not audited yet */
    Problems failures;  /* of every attempt */
    Names known_nodes;  /* that EGL has listed */
    Names failed_nodes; /* those of them that did not open */
    Names causes;       /* for each of those */
    Problems *problems;
    bool misdirected; /* a variable names a place that no driver came from */
} Search;

/* Mesa's switch does not reach devices that are opened by number, so it is honoured here. */
static bool software_is_wanted(Names variables)
{
    const char *own = variables_find(variables, "LIBGL_ALWAYS_SOFTWARE");
    const char *value = own ? own : getenv("LIBGL_ALWAYS_SOFTWARE");

    return value && (text_equal(value, "1") || text_is_keyword(value, "true"));
}

static bool read_description(Search *search, Device *device, const char *where, const char *text)
{
    const Document document =
        json_parse(search->arena, where, arena_text(search->arena, text), &search->failures);

    if (json_get(document.root, "timer_audit")) {
        json_add_text(document.root, "platform", platform_names[device->address.platform]);
        json_add_bool(document.root, "steady", search->query->steady);
        json_add_text(document.root, "wrap", device->launcher.wrap);
        machine_describe(document.root, device->launcher.variables);
        places_tidy(document.root);
    }

    device->environment = environment_read(&document, document.root);
    device->counts_primitives = json_bool(&document, document.root, "counts_primitives", false);
    device->counts_pipeline = json_bool(&document, document.root, "counts_pipeline", false);
    device->one_core = search->query->steady && !environment_has_gpu(&device->environment);
    return document.root != NULL;
}

static void note_failure(Search *search, const char *where, const char *node, const char *cause)
{
    problem(&search->failures, where, "%s", cause);
    if (*node) {
        names_append(search->arena, &search->failed_nodes, node);
        names_append(search->arena, &search->causes, arena_text(search->arena, cause));
    }
    if (text_starts_with(cause, DISPLAY_HANGS))
        names_append(
            search->arena, &search->candidates.unusable,
            arena_printf(search->arena, "No GPU can be used through a window: %s.", cause));
}

typedef struct Inquiry {
    bool answered;
    int egl_devices;
    bool suspended;
    bool lacks_api;
} Inquiry;

/* Has a fresh worker open the device, and describe or audit it. */
static Inquiry inquire(Search *search, Device *device, RequestKind kind)
{
    const double timeout_seconds = fmax(search->query->timeout_seconds, least_timeout_seconds);
    const char *where = device->address.platform == PLATFORM_EGL_DEVICE
                            ? arena_printf(search->arena, "EGL device %d", device->address.index)
                            : platform_names[device->address.platform];
    const char *node = "";
    Process process;

    process_start(&process, &device->launcher);
    process_ask(&process,
                &(Request){kind, device->address, device->one_core,
                           .configuration = launcher_configuration(&device->launcher),
                           .watches_shaders = kind == REQUEST_PROBE},
                "");

    Answer answer = process_await(&process, timeout_seconds);
    Inquiry inquiry = {.egl_devices = answer.reply.egl_devices};
    if (answer.reply.status == STATUS_OK) {
        node = arena_text(search->arena, answer.payload.data);
        names_add(search->arena, &search->known_nodes, node);
        answer = process_await(&process, timeout_seconds);
    }

    inquiry.lacks_api = answer.reply.status == STATUS_UNSUPPORTED;
    inquiry.suspended = answer.reply.suspended;
    device->driver_stamp = answer.reply.driver_stamp;
    device->libraries_hash = answer.reply.libraries_hash;
    device->reports_shaders |= answer.reply.reports_shaders;
    if (answer.reply.status == STATUS_OK)
        inquiry.answered = read_description(search, device, where, answer.payload.data);
    else
        note_failure(search, where, node, answer.payload.data);
    process_stop(&process);
    return inquiry;
}

static bool audit(Search *search, Device *device)
{
    if (!places_were_used(device->environment.json, &device->launcher, search->problems)) {
        search->misdirected = true;
        return false;
    }

    /* It is timed, so a suspension spoils it. */
    Inquiry inquiry = inquire(search, device, REQUEST_AUDIT);
    if (inquiry.answered && inquiry.suspended)
        inquiry = inquire(search, device, REQUEST_AUDIT);

    if (!inquiry.answered)
        names_append(search->arena, &search->candidates.unusable,
                     arena_printf(search->arena, "%s failed during its audit.",
                                  device->environment.renderer));
    return inquiry.answered;
}

static bool has_hardware(Devices devices)
{
    FOR_EACH (const Device, device, devices.items, devices.count) {
        if (!device->environment.software)
            return true;
    }
    return false;
}

/* Left to choose, it takes ES only for a GPU that has no GL 3.3. */
static Inquiry probe(Search *search, Device *device)
{
    const Api wanted = search->query->api;

    device->address.api = wanted == API_AUTO ? API_GL : wanted;
    Inquiry inquiry = inquire(search, device, REQUEST_PROBE);
    if (wanted != API_AUTO || !inquiry.lacks_api)
        return inquiry;

    device->address.api = API_GLES;
    inquiry = inquire(search, device, REQUEST_PROBE);
    if (inquiry.answered && device->environment.software) {
        problem(&search->failures, device->environment.renderer,
                "this software renderer has only OpenGL ES; --api gles takes it");
        inquiry.answered = false;
    }
    return inquiry;
}

/* Returns how many devices EGL lists. Another way to a software renderer is no further device. */
static int try_address(Search *search, DeviceAddress address)
{
    Devices *candidates = &search->candidates;
    const bool by_number = address.platform == PLATFORM_EGL_DEVICE;
    Device device = {address.index, address, search->query->launcher, .problems = search->problems};
    const Inquiry inquiry = probe(search, &device);

    if (!by_number && candidates->count > 0)
        device.number = candidates->items[candidates->count - 1].number + 1;
    if (inquiry.answered && (by_number || candidates->count == 0 || !device.environment.software))
        *ARENA_PUSH(search->arena, candidates->items, candidates->count) = device;
    return inquiry.egl_devices;
}

static bool is_satisfied(const Search *search)
{
    return has_hardware(search->candidates) ||
           (search->candidates.count > 0 && software_is_wanted(search->query->launcher.variables));
}

/* Mesa lists NVIDIA's node too, and cannot open it. */
static bool works_otherwise(const Search *search, const char *node)
{
    FOR_EACH (const Device, device, search->candidates.items, search->candidates.count) {
        if (gpu_may_have_node(search->arena, &device->environment, node))
            return true;
    }
    return false;
}

static void explain_failed_nodes(Search *search)
{
    for (int i = 0; i < search->failed_nodes.count; i++) {
        const char *node = search->failed_nodes.items[i];
        const char *obstacle = node_obstacle(search->arena, node);

        if (!works_otherwise(search, node))
            names_add(search->arena, &search->candidates.unusable,
                      arena_printf(search->arena, "The GPU at %s cannot be used: %s.", node,
                                   obstacle ? obstacle : search->causes.items[i]));
    }
}

/* The shim's device is Mesa's first, and another vendor's may come before it. */
static void find_chip(Search *search)
{
    const Chip *chip = search->query->launcher.chip;
    Devices *candidates = &search->candidates;

    for (int index = 0, count = 1; index < count && candidates->count == 0; index++) {
        count = try_address(search, (DeviceAddress){PLATFORM_EGL_DEVICE, index});
        if (candidates->count > 0 &&
            (candidates->items->environment.software ||
             !chip_has_renderer(chip, candidates->items->environment.renderer)))
            *candidates = (Devices){0};
    }
}

static void find_candidates(Search *search)
{
    const Backend backend = search->query->backend;

    for (int index = 0, count = 1; backend != BACKEND_GLFW && index < count; index++) {
        const int listed = try_address(search, (DeviceAddress){PLATFORM_EGL_DEVICE, index});
        count = listed > count ? listed : count;
    }

    if (!is_satisfied(search) && backend != BACKEND_GLFW)
        try_address(search, (DeviceAddress){PLATFORM_EGL_SURFACELESS, 0});
    if (!is_satisfied(search) && backend != BACKEND_EGL)
        try_address(search, (DeviceAddress){PLATFORM_GLFW, 0});
    explain_failed_nodes(search);
    if (!is_satisfied(search))
        gpus_explain_unlisted(search->arena, search->known_nodes, &search->candidates.unusable);
}

static bool is_wanted(const Device *device, const char *wanted)
{
    /* More than two digits are a model number, as in --device 4090. */
    if (wanted && *wanted && strlen(wanted) <= 2 && wanted[strspn(wanted, "0123456789")] == '\0')
        return device->number == strtol(wanted, NULL, 10);
    return !wanted || strcasestr(device->environment.renderer, wanted);
}

/* The one that DRI_PRIME or NVIDIA's switch asks for. Neither reaches EGL's list of devices. */
static const Device *offloaded_to(Search *search)
{
    const Devices candidates = search->candidates;
    const Environment **environments =
        arena_alloc(search->arena, candidates.count, sizeof *environments);

    for (int i = 0; i < candidates.count; i++)
        environments[i] = &candidates.items[i].environment;

    const PrimeChoice choice = prime_choose(search->arena, search->query->launcher.variables,
                                            environments, candidates.count);
    if (choice.setting && choice.index < 0)
        names_append(search->arena, &search->candidates.unusable,
                     arena_printf(search->arena, "%s chooses no GPU that works, and is ignored.",
                                  choice.setting));
    return choice.index < 0 ? NULL : &candidates.items[choice.index];
}

static const Device *best_candidate(Search *search)
{
    const bool software = software_is_wanted(search->query->launcher.variables);
    const bool is_open = !software && !search->query->device && !search->query->launcher.chip;
    const Device *best = is_open ? offloaded_to(search) : NULL;

    if (best)
        return best;

    FOR_EACH (const Device, device, search->candidates.items, search->candidates.count) {
        const bool better = !best || (best->environment.software != software &&
                                      device->environment.software == software);

        if (is_wanted(device, search->query->device) && better)
            best = device;
    }
    return best;
}

static void explain_no_chip(const Search *search, Problems *problems)
{
    const Chip *chip = search->query->launcher.chip;

    problem(problems, arena_printf(search->arena, "--chip %s", chip->name),
            "%s does not start on it here; `sm4bench devices` lists the chips that work",
            chip->driver->name);
    text_add(&problems->lines, text_string(&search->failures.lines));
}

static void explain_none(const Search *search, const Device *best, Problems *problems)
{
    if (search->query->launcher.chip && search->candidates.count == 0) {
        explain_no_chip(search, problems);
        return;
    }

    if (best || search->candidates.count == 0) {
        if (best)
            problem(problems, best->environment.renderer,
                    "the driver starts, but fails while its timer is audited");
        else
            problem(problems, "sm4bench",
                    "no OpenGL %s device works here; without a GPU, install libegl1, libegl-mesa0 "
                    "and libgl1-mesa-dri",
                    search->query->api == API_GLES ? "ES 3.1" : "3.3");
        text_add(&problems->lines, text_string(&search->failures.lines));
        return;
    }

    Names names = {0};
    FOR_EACH (const Device, device, search->candidates.items, search->candidates.count) {
        names_append(
            search->arena, &names,
            arena_printf(search->arena, "%d, %s", device->number, device->environment.renderer));
    }
    problem(problems, "sm4bench", "no device matches \"%s\"; there is: %s", search->query->device,
            names_join(search->arena, names, "; "));
}

static Devices discover(Arena *arena, const DeviceQuery *query, bool only_best, Problems *problems)
{
    Search search = {.arena = arena, .query = query, .problems = problems};
    Devices devices = {0};

    (query->launcher.chip ? find_chip : find_candidates)(&search);
    const Device *best = best_candidate(&search);

    FOR_EACH (Device, device, search.candidates.items, search.candidates.count) {
        if ((only_best ? device == best : is_wanted(device, query->device)) &&
            audit(&search, device))
            *ARENA_PUSH(arena, devices.items, devices.count) = *device;
    }

    devices.unusable = search.candidates.unusable;
    if (search.candidates.count == 0)
        search.misdirected = !places_exist(&query->launcher, problems);
    devices.any_work =
        devices.count > 0 || (search.candidates.count > 0 && !best) || search.misdirected;
    if (devices.count == 0 && !search.misdirected)
        explain_none(&search, best, problems);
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

Devices devices_list_chips(Arena *arena)
{
    Devices devices = {0};

    for (const Chip *chip = chips; chip->name; chip++) {
        Search search = {.arena = arena, .query = &(DeviceQuery){.launcher.chip = chip}};

        find_chip(&search);
        if (search.candidates.count > 0)
            *ARENA_PUSH(arena, devices.items, devices.count) = search.candidates.items[0];
        problems_free(&search.failures);
    }
    return devices;
}

static bool is_first_driver(const Device *device, uint64_t stamp)
{
    return stamp == device->driver_stamp ||
           problem(device->problems, device->environment.renderer,
                   "the driver was replaced during the run, which began on %s; one run cannot "
                   "hold two drivers, so --resume needs the first one back",
                   device->environment.gl_version);
}

/* A worker whose driver is overwritten dies, or never gets a context. A fresh one can tell. */
static bool driver_outlives(const Device *device, Status failure)
{
    Arena scratch = {0};
    Device probed = *device;
    Search search = {.arena = &scratch, .query = &(DeviceQuery){0}};
    bool unchanged = true;

    /* After a crash or a hang, a GPU that does not start may only be in the middle of its reset. */
    inquire(&search, &probed, REQUEST_PROBE);
    if (probed.driver_stamp != 0) {
        unchanged = is_first_driver(device, probed.driver_stamp);
    } else if (failure == STATUS_ERROR && !interrupted()) {
        unchanged = problem(device->problems, device->environment.renderer,
                            "the driver no longer starts; it may have been replaced or removed "
                            "during the run");
        text_add(&device->problems->lines, text_string(&search.failures.lines));
    }

    problems_free(&search.failures);
    arena_free(&scratch);
    return unchanged;
}

bool device_is_unchanged(const Device *device, const Reply *reply)
{
    if (device->launcher.wrap && executable_is_replaced())
        return problem(device->problems, executable_path(),
                       "the program was replaced or removed during the run, and a wrapper can only "
                       "start it by this name");
    if (reply->driver_stamp != 0)
        return is_first_driver(device, reply->driver_stamp);
    return reply->status == STATUS_OK || interrupted() || driver_outlives(device, reply->status);
}
