#include "harness/engine/launch/device.h"

#include "harness/engine/launch/gpus.h"
#include "harness/engine/launch/interrupt.h"
#include "harness/engine/launch/nvidia.h"
#include "harness/engine/launch/places.h"
#include "harness/io/system/executable.h"
#include "harness/results/machine.h"
#include "harness/results/store.h"

#include <math.h>

/* A short --timeout is meant for cases, and must not cut off a driver's first start. */
static const double least_timeout_seconds = 30;

static const char *const platform_names[] = {"egl-device", "egl-surfaceless", "glfw"};

const char *device_place(Arena *arena, const Device *device)
{
    return device->address.platform == PLATFORM_EGL_DEVICE
               ? arena_printf(arena, "EGL device %d", device->address.index)
               : platform_names[device->address.platform];
}

static const char *unless_empty(const char *text)
{
    return *text ? text : NULL;
}

/* Which of the machine's GPUs it is. */
static void describe_gpu(Arena *arena, cJSON *gpu, const Device *device)
{
    const ListedDevice *listed = &device->listed;
    const SmiGpu *row = listed->nvidia
                            ? smi_find(smi_gpus(arena), listed->uuid, device->environment.renderer)
                            : NULL;

    json_add_number(gpu, "index", listed->nvidia ? listed->cuda_index : device->number);
    json_add_text(gpu, "uuid", row ? row->uuid : unless_empty(listed->uuid));
    json_add_text(gpu, "bus", row ? row->bus : unless_empty(node_bus(arena, listed->node)));
}

static void read_description(Arena *arena, Device *device, RequestKind kind, const char *text)
{
    cJSON *root = json_adopt(arena, cJSON_Parse(text));
    const Document document = {arena, IGNORE_PROBLEMS, .path = "worker"};

    json_add_text(root, "render_node", unless_empty(device->listed.node));
    device->environment = environment_read(&document, root);
    if (kind == REQUEST_AUDIT) {
        if (environment_has_gpu(&device->environment))
            describe_gpu(arena, json_add_object(root, "gpu"), device);
        json_add_text(root, "platform", platform_names[device->address.platform]);
        json_add_bool(root, "steady", device->steady);
        json_add_text(root, "wrap", device->launcher.wrap);
        machine_describe(root, device->launcher.variables);
        places_tidy(root);
        device->environment = environment_read(&document, root);
    }

    device->counts_primitives = json_bool(&document, root, "counts_primitives", false);
    device->counts_pipeline = json_bool(&document, root, "counts_pipeline", false);
    device->one_core = device->steady && !environment_has_gpu(&device->environment);
}

static void stop_worker(void *process)
{
    process_stop(process);
}

Inquiry device_inquire(Arena *arena, Device *device, RequestKind kind, double timeout_seconds)
{
    Process *worker = arena_alloc(arena, 1, sizeof *worker);

    arena_adopt(arena, worker, stop_worker);
    process_start(worker, &device->launcher);
    process_ask(worker,
                &(Request){kind, device->address, device->one_core,
                           .configuration = launcher_configuration(&device->launcher),
                           .watches_shaders = kind == REQUEST_PROBE},
                "");

    const Answer answer = process_await(worker, fmax(timeout_seconds, least_timeout_seconds));
    device->driver_stamp = answer.reply.driver_stamp;
    device->libraries_hash = answer.reply.libraries_hash;
    device->reports_shaders |= answer.reply.reports_shaders;
    if (answer.reply.status == STATUS_OK && (kind == REQUEST_PROBE || kind == REQUEST_AUDIT))
        read_description(arena, device, kind, answer.payload.data);
    return (Inquiry){answer, worker};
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
    bool unchanged = true;

    /* After a crash or a hang, a GPU that does not start may only be in the middle of its reset. */
    const Answer answer = device_inquire(&scratch, &probed, REQUEST_PROBE, 0).answer;
    if (probed.driver_stamp != 0) {
        unchanged = is_first_driver(device, probed.driver_stamp);
    } else if (failure == STATUS_ERROR && !interrupted()) {
        unchanged = problem(device->problems, device->environment.renderer,
                            "the driver no longer starts; it may have been replaced or removed "
                            "during the run");
        problem(device->problems, device_place(&scratch, device), "%s", answer.payload.data);
    }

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
