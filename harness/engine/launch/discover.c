#include "harness/engine/launch/discover.h"

#include "harness/engine/launch/candidates.h"
#include "harness/engine/launch/places.h"
#include "harness/engine/launch/prime.h"

#include <string.h>

typedef struct Discovery {
    Arena *arena;
    const DeviceQuery *query;
    Candidates found;
    Problems *problems;
    bool misdirected; /* a variable names a place that no driver came from */
} Discovery;

static bool audit(Discovery *discovery, Device *device)
{
    Arena *arena = discovery->arena;
    const double timeout_seconds = discovery->query->timeout_seconds;

    if (!places_were_used(device->environment.json, &device->launcher, discovery->problems)) {
        discovery->misdirected = true;
        return false;
    }

    /* It is timed, so a suspension spoils it. */
    Inquiry inquiry = device_inquire(arena, device, REQUEST_AUDIT, timeout_seconds);
    if (inquiry.answer.reply.status == STATUS_OK && inquiry.answer.reply.suspended) {
        process_stop(inquiry.worker);
        inquiry = device_inquire(arena, device, REQUEST_AUDIT, timeout_seconds);
    }

    const bool passed = inquiry.answer.reply.status == STATUS_OK;
    if (!passed) {
        problem(&discovery->found.failures, device_place(arena, device), "%s",
                inquiry.answer.payload.data);
        names_printf(arena, &discovery->found.unusable, "%s failed during its audit.",
                     device->environment.renderer);
    }
    process_stop(inquiry.worker);
    device->problems = discovery->problems;
    return passed;
}

static bool is_wanted(const Device *device, const DeviceQuery *query)
{
    if (number_wanted(query) >= 0)
        return device->number == number_wanted(query);
    return !query->device || strcasestr(device->environment.renderer, query->device);
}

/* The one that DRI_PRIME or NVIDIA's switch asks for. Neither reaches EGL's list of devices. */
static const Device *offloaded_to(Discovery *discovery)
{
    Arena *arena = discovery->arena;
    Candidates *found = &discovery->found;
    const Environment **environments = arena_alloc(arena, found->count, sizeof *environments);

    for (int i = 0; i < found->count; i++)
        environments[i] = &found->items[i].device.environment;

    const PrimeChoice choice =
        prime_choose(arena, discovery->query->launcher.variables, environments, found->count);
    if (choice.setting && choice.index < 0)
        names_printf(arena, &found->unusable, "%s chooses no GPU that works, and is ignored.",
                     choice.setting);
    return choice.index < 0 ? NULL : &found->items[choice.index].device;
}

static bool is_left_open(const DeviceQuery *query)
{
    return !software_is_wanted(query) && !query->device && !query->launcher.chip;
}

static const Device *best_candidate(Discovery *discovery)
{
    const DeviceQuery *query = discovery->query;
    const bool software = software_is_wanted(query);
    const Device *best = is_left_open(query) ? offloaded_to(discovery) : NULL;

    if (best)
        return best;

    FOR_EACH (const Candidate, candidate, discovery->found.items, discovery->found.count) {
        const Device *device = &candidate->device;
        const bool better = !best || (best->environment.software != software &&
                                      device->environment.software == software);

        if (is_wanted(device, query) && better)
            best = device;
    }
    return best;
}

static void explain_no_match(const Discovery *discovery)
{
    Arena *arena = discovery->arena;
    Names names = {0};

    FOR_EACH (const Candidate, candidate, discovery->found.items, discovery->found.count)
        names_printf(arena, &names, "%d, %s", candidate->device.number,
                     candidate->device.environment.renderer);
    problem(discovery->problems, "sm4bench", "no device matches \"%s\"; there is: %s",
            discovery->query->device, names_join(arena, names, "; "));
}

static void explain_failure(const Discovery *discovery, const Device *best)
{
    const Chip *chip = discovery->query->launcher.chip;
    Problems *problems = discovery->problems;

    if (best)
        problem(problems, best->environment.renderer,
                "the driver starts, but fails while its timer is audited");
    else if (chip)
        problem(problems, arena_printf(discovery->arena, "--chip %s", chip->name),
                "%s does not start on it here; `sm4bench devices` lists the chips that work",
                chip->driver->name);
    else
        problem(problems, "sm4bench", "no OpenGL %s device works here%s",
                discovery->query->api == API_GLES ? "ES 3.1" : "3.3",
                discovery->found.has_no_driver
                    ? "; without a GPU, install libegl1, libegl-mesa0 and libgl1-mesa-dri"
                    : "");
    text_add(&problems->lines, text_string(&discovery->found.failures.lines));
}

/* Whether the first GPU that works is sure to be the choice. */
static bool takes_first_gpu(Arena *arena, const DeviceQuery *query)
{
    return is_left_open(query) && !prime_choose(arena, query->launcher.variables, NULL, 0).setting;
}

static Devices discover(Arena *arena, const DeviceQuery *query, bool only_best, Problems *problems)
{
    Discovery discovery = {
        .arena = arena,
        .query = query,
        .found = candidates_find(arena, query, only_best && takes_first_gpu(arena, query)),
        .problems = problems,
    };
    Candidates *found = &discovery.found;
    const Device *best = best_candidate(&discovery);
    const bool is_makeshift = only_best && best && found->lacks_its_gpu && is_left_open(query);
    Devices devices = {0};

    FOR_EACH (Candidate, candidate, found->items, found->count) {
        Device *device = &candidate->device;

        if (!is_makeshift && (only_best ? device == best : is_wanted(device, query)) &&
            audit(&discovery, device))
            *ARENA_PUSH(arena, devices.items, devices.count) = *device;
        else
            process_stop(candidate->holder);
    }

    devices.unusable = found->unusable;
    if (found->count == 0)
        discovery.misdirected = !places_exist(&query->launcher, problems);
    devices.any_work = devices.count > 0 || (found->count > 0 && !best) || discovery.misdirected;

    if (is_makeshift)
        problem(problems, "sm4bench",
                "no GPU works here; to measure the software renderer in its place, add --device %d",
                best->number);
    else if (found->count > 0 && !best)
        explain_no_match(&discovery);
    else if (devices.count == 0 && !discovery.misdirected)
        explain_failure(&discovery, best);
    problems_free(&found->failures);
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
        if (!chip_find_shim(arena, chip))
            continue;

        Candidates found = candidates_find(arena, &(DeviceQuery){.launcher.chip = chip}, true);
        if (found.count > 0)
            *ARENA_PUSH(arena, devices.items, devices.count) = found.items->device;
        problems_free(&found.failures);
    }
    return devices;
}
