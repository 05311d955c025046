#include "harness/engine/launch/candidates.h"

#include "harness/engine/launch/gpus.h"
#include "harness/engine/launch/nvidia.h"
#include "harness/io/system/variables.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Listing {
    ListedDevice devices[MAX_EGL_DEVICES];
    const char *causes[MAX_EGL_DEVICES]; /* for those that were tried and did not start */
    int count;
    bool has_nvidia;
} Listing;

typedef struct Search {
    Arena *arena;
    const DeviceQuery *query;
    const char *visible; /* CUDA_VISIBLE_DEVICES, or NULL */
    Listing listing;
    Candidates found;
} Search;

bool software_is_wanted(const DeviceQuery *query)
{
    const char *value = variable_in_force(query->launcher.variables, "LIBGL_ALWAYS_SOFTWARE");
    return value && (text_equal(value, "1") || text_is_keyword(value, "true"));
}

/* More than two digits are a model number, as in --device 4090. */
int number_wanted(const DeviceQuery *query)
{
    const char *wanted = query->device;

    return wanted && *wanted && strlen(wanted) <= 2 && wanted[strspn(wanted, "0123456789")] == '\0'
               ? (int)strtol(wanted, NULL, 10)
               : -1;
}

static Inquiry inquire(Search *search, Device *device, RequestKind kind)
{
    device->launcher = search->query->launcher;
    device->steady = search->query->steady;

    const Inquiry inquiry =
        device_inquire(search->arena, device, kind, search->query->timeout_seconds);
    const char *cause = inquiry.answer.payload.data;
    if (inquiry.answer.reply.status == STATUS_OK)
        return inquiry;

    problem(&search->found.failures,
            kind < REQUEST_PROBE ? "EGL" : device_place(search->arena, device), "%s", cause);
    if (text_starts_with(cause, DISPLAY_HANGS))
        names_printf(search->arena, &search->found.unusable,
                     "No GPU can be used through a window: %s.", cause);
    return inquiry;
}

/* An older driver's EGL gives no UUID. nvidia-smi then knows it by the bus, or if it is the only.
 */
static void complete_uuids(Search *search)
{
    Listing *listing = &search->listing;
    SmiGpus gpus = {0};

    FOR_EACH (ListedDevice, device, listing->devices, listing->count) {
        if (!device->nvidia || *device->uuid)
            continue;

        gpus = gpus.count ? gpus : smi_gpus(search->arena);
        FOR_EACH (const SmiGpu, gpu, gpus.items, gpus.count) {
            if (gpus.count == 1 || text_equal(gpu->bus, node_bus(search->arena, device->node)))
                snprintf(device->uuid, sizeof device->uuid, "%s", gpu->uuid);
        }
    }
}

/* Returns the worker, which may have started a GPU just to list it. */
static Process *list_devices(Search *search)
{
    const Inquiry inquiry = inquire(search, &(Device){0}, REQUEST_LIST);
    const Bytes payload = inquiry.answer.payload;
    Listing *listing = &search->listing;

    if (inquiry.answer.reply.status == STATUS_OK && payload.size <= sizeof listing->devices) {
        memcpy(listing->devices, payload.data, payload.size);
        listing->count = (int)(payload.size / sizeof *listing->devices);
    }
    FOR_EACH (const ListedDevice, device, listing->devices, listing->count)
        listing->has_nvidia |= device->nvidia;
    complete_uuids(search);
    return inquiry.worker;
}

/* Left to choose, it takes ES only for a GPU that has no GL 3.3. */
static Inquiry probe(Search *search, Device *device)
{
    const Api wanted = search->query->api;

    device->address.api = wanted == API_AUTO ? API_GL : wanted;
    Inquiry inquiry = inquire(search, device, REQUEST_PROBE);
    if (wanted != API_AUTO || inquiry.answer.reply.status != STATUS_UNSUPPORTED)
        return inquiry;

    process_stop(inquiry.worker);
    device->address.api = API_GLES;
    inquiry = inquire(search, device, REQUEST_PROBE);
    if (inquiry.answer.reply.status == STATUS_OK && device->environment.software) {
        inquiry.answer.reply.status = STATUS_UNSUPPORTED;
        inquiry.answer.payload =
            payload_of("this software renderer has only OpenGL ES; --api gles takes it");
        problem(&search->found.failures, device->environment.renderer, "%s",
                inquiry.answer.payload.data);
    }
    return inquiry;
}

static bool fits_chip(const Chip *chip, const Environment *environment)
{
    return !chip || (!environment->software && chip_has_renderer(chip, environment->renderer));
}

/* Another way to a software renderer is no further device. */
static void try_address(Search *search, DeviceAddress address)
{
    Candidates *found = &search->found;
    const bool by_number = address.platform == PLATFORM_EGL_DEVICE;
    Device device = {.number = address.index, .address = address};

    if (by_number)
        device.listed = search->listing.devices[address.index];
    else if (found->count > 0)
        device.number = search->listing.count > found->count ? search->listing.count : found->count;

    const Inquiry inquiry = probe(search, &device);
    const bool works = inquiry.answer.reply.status == STATUS_OK;

    if (by_number && !works)
        search->listing.causes[address.index] =
            arena_text(search->arena, inquiry.answer.payload.data);
    if (works && fits_chip(device.launcher.chip, &device.environment) &&
        (by_number || found->count == 0 || !device.environment.software))
        *ARENA_PUSH(search->arena, found->items, found->count) =
            (Candidate){device, inquiry.worker};
    if (!works || !environment_has_gpu(&device.environment))
        process_stop(inquiry.worker);
}

static bool has_hardware(const Search *search)
{
    FOR_EACH (const Candidate, candidate, search->found.items, search->found.count) {
        if (!candidate->device.environment.software)
            return true;
    }
    return false;
}

static bool is_satisfied(const Search *search)
{
    return has_hardware(search) || (search->found.count > 0 && software_is_wanted(search->query));
}

/* In which turn a device is tried, or -1 if it is someone else's. --device N overrules that. */
static int turn_of(const Search *search, int index)
{
    const ListedDevice *device = &search->listing.devices[index];

    if (index == number_wanted(search->query))
        return 0;
    if (!device->nvidia)
        return search->visible && search->listing.has_nvidia ? MAX_EGL_DEVICES : 1;
    if (!search->visible)
        return 1;

    const int place = cuda_place_of(search->visible, device);
    return place < 0 ? -1 : 1 + place;
}

static void try_listed(Search *search, bool first_gpu)
{
    for (int turn = 0; turn <= MAX_EGL_DEVICES; turn++) {
        for (int index = 0; index < search->listing.count; index++) {
            if (turn_of(search, index) == turn && !(first_gpu && has_hardware(search)))
                try_address(search, (DeviceAddress){PLATFORM_EGL_DEVICE, index});
        }
    }
}

/* Mesa lists NVIDIA's node too, and cannot open it. */
static bool is_listed_twice(const Search *search, const ListedDevice *device)
{
    if (!device->nvidia && search->listing.has_nvidia &&
        node_is_nvidias(search->arena, device->node))
        return true;

    FOR_EACH (const Candidate, candidate, search->found.items, search->found.count) {
        if (gpu_may_have_node(search->arena, &candidate->device.environment, device->node))
            return true;
    }
    return false;
}

static const char *explain_failure(const Search *search, int index)
{
    Arena *arena = search->arena;
    const ListedDevice *device = &search->listing.devices[index];
    const char *obstacle =
        *device->node && !device->nvidia ? node_obstacle(arena, device->node) : NULL;
    const char *cause = obstacle ? obstacle : search->listing.causes[index];

    if (!device->nvidia)
        return *device->node
                   ? arena_printf(arena, "The GPU at %s cannot be used: %s.", device->node, cause)
                   : arena_printf(arena, "EGL's device %d cannot be used: %s.", index, cause);

    const SmiGpu *gpu = smi_find(smi_gpus(arena), device->uuid, "");
    return arena_printf(arena,
                        "NVIDIA's GPU %d, which EGL lists as device %d, cannot be used: %s.%s",
                        device->cuda_index, index, cause,
                        gpu && gpu->has_mig ? " It is in MIG mode, in which it cannot draw." : "");
}

static void explain_listed(Search *search)
{
    Candidates *found = &search->found;
    bool any_tried = false;

    for (int i = 0; i < search->listing.count; i++) {
        const ListedDevice *device = &search->listing.devices[i];

        any_tried |= device->nvidia && turn_of(search, i) >= 0;
        if (search->listing.causes[i] && !device->software &&
            (device->nvidia || !is_listed_twice(search, device)))
            names_add(search->arena, &found->unusable, explain_failure(search, i));
    }

    if (search->listing.has_nvidia && !any_tried)
        names_printf(search->arena, &found->unusable,
                     "CUDA_VISIBLE_DEVICES=%s leaves none of NVIDIA's GPUs.%s", search->visible,
                     text_starts_with(search->visible, "MIG-")
                         ? " A part of a GPU in MIG mode cannot draw."
                         : "");
    found->lacks_its_gpu = search->listing.has_nvidia && !has_hardware(search) &&
                           (any_tried || cuda_asks_for_gpu(search->visible));
}

static void explain_unlisted(Search *search)
{
    Names nodes = {0};

    FOR_EACH (const ListedDevice, device, search->listing.devices, search->listing.count)
        names_append(search->arena, &nodes, device->node);
    gpus_explain_unlisted(search->arena, nodes, search->listing.has_nvidia,
                          &search->found.unusable);
}

static void diagnose(Search *search)
{
    const Inquiry inquiry = inquire(search, &(Device){0}, REQUEST_DIAGNOSE);
    const cJSON *diagnosis =
        inquiry.answer.reply.status == STATUS_OK
            ? json_adopt(search->arena, cJSON_Parse(inquiry.answer.payload.data))
            : NULL;
    const cJSON *fault = NULL;

    cJSON_ArrayForEach (fault, json_get(diagnosis, "faults"))
        names_append(search->arena, &search->found.unusable, fault->valuestring);
    search->found.has_no_driver = cJSON_IsFalse(json_get(diagnosis, "installed"));
    process_stop(inquiry.worker);
}

/* The other platforms take a GPU of their own choosing, which may be someone else's. */
static void try_other_platforms(Search *search)
{
    const Backend backend = search->query->backend;

    if (search->visible && search->listing.has_nvidia)
        return;
    if (!is_satisfied(search) && backend != BACKEND_GLFW)
        try_address(search, (DeviceAddress){PLATFORM_EGL_SURFACELESS, 0});
    if (!is_satisfied(search) && backend != BACKEND_EGL)
        try_address(search, (DeviceAddress){PLATFORM_GLFW, 0});
}

Candidates candidates_find(Arena *arena, const DeviceQuery *query, bool first_gpu)
{
    Search search = {.arena = arena,
                     .query = query,
                     .visible =
                         variable_in_force(query->launcher.variables, "CUDA_VISIBLE_DEVICES")};

    if (query->backend != BACKEND_GLFW) {
        Process *lister = list_devices(&search);

        try_listed(&search, first_gpu || query->launcher.chip);
        process_stop(lister);
    }
    if (query->launcher.chip)
        return search.found;

    try_other_platforms(&search);
    explain_listed(&search);
    if (!is_satisfied(&search))
        explain_unlisted(&search);
    if (!is_satisfied(&search) && (search.found.count == 0 || search.found.unusable.count > 0))
        diagnose(&search);
    return search.found;
}
