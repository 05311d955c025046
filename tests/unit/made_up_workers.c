/* These take the place of process.c, discover.c and gpu_load.c, and the linker puts those that
 * begin with __wrap_ in place of their namesakes. */
#include "tests/unit/made_up_workers.h"

#include "harness/engine/launch/discover.h"
#include "harness/engine/measure/disturbance.h"
#include "harness/engine/measure/gpu_load.h"
#include "harness/results/machine.h"
#include "harness/results/store.h"

#include <math.h>

enum {
    MOST_WORKERS = 64 /* alive together */
};

typedef struct Worker {
    Side side;
    double frame_ms;
    bool is_faulty;
} Worker;

World world;
static Worker workers[MOST_WORKERS];
static int started;
static double now_seconds = 1;

double __wrap_clock_seconds(void);
CoreTimes __wrap_core_times_read(int core);

double __wrap_clock_seconds(void)
{
    return now_seconds;
}

CoreTimes __wrap_core_times_read(int core)
{
    (void)core;
    return (CoreTimes){0};
}

uint64_t launcher_configuration(const Launcher *launcher)
{
    return launcher->second_side;
}

void process_start(Process *process, const Launcher *launcher)
{
    *process = (Process){.pid = started++ % MOST_WORKERS};
    workers[process->pid] = (Worker){launcher->second_side ? SIDE_SECOND : SIDE_FIRST};
}

void process_stop(Process *process)
{
    *process = (Process){0};
}

static double luck(void)
{
    const bool is_stray = random_below(&world.random, 20) == 0;

    return exp(world.deviation * random_normal(&world.random)) *
           (is_stray ? random_between(&world.random, 0.8F, 1.3F) : 1);
}

void process_ask(Process *process, const Request *request, const char *text)
{
    Worker *worker = &workers[process->pid];
    cJSON *job = request->kind == REQUEST_CASE ? cJSON_Parse(text) : NULL;
    if (!job)
        return;

    const int size = json_get(json_get(job, "params"), "size")->valueint;
    worker->frame_ms = world.speed * 20 * (1 + size % 3) * luck();
    if (size == world.slow_size) {
        const int number = world.workers[worker->side]++;

        worker->frame_ms *= worker->side == world.slow_side ? world.slowdown : 1;
        worker->is_faulty =
            world.fault.status != STATUS_OK && worker->side == world.fault.side &&
            (world.fault.lasts ? number >= world.fault.worker : number == world.fault.worker);
    }
    cJSON_Delete(job);
}

static Answer failure(double timeout_seconds)
{
    now_seconds += world.fault.status == STATUS_TIMEOUT ? timeout_seconds : 0;
    return (Answer){.reply.status = world.fault.status, .payload = payload_of("made up")};
}

int process_await_any(Process *const *processes, int count, double timeout_seconds, Answer *answer)
{
    const Worker *worker = &workers[processes[count - 1]->pid];

    now_seconds += 0.1;
    *answer = worker->is_faulty && !world.fault.while_timed
                  ? failure(timeout_seconds)
                  : (Answer){.reply = {.frame_ms = worker->frame_ms, .period = 1},
                             .payload = payload_of("{\"unit\": \"frames\", \"per_frame\": 1}")};
    return count - 1;
}

Answer process_await(Process *process, double timeout_seconds)
{
    (void)process;
    (void)timeout_seconds;
    return (Answer){.payload = payload_of("")};
}

double process_ask_timed(Process *const *processes, const Request *requests, int count,
                         double timeout_seconds, Answer *answers)
{
    double total_ms = 0;

    for (int i = 0; i < count; i++) {
        const Worker *worker = &workers[processes[i]->pid];
        const double ms =
            requests[i].frames * worker->frame_ms * exp(0.01 * random_normal(&world.random));

        answers[i] = worker->is_faulty
                         ? failure(timeout_seconds)
                         : (Answer){.reply = {.timing = {ms, ms, ms, ms, false, ms, ms},
                                              .usage = {ms, ms},
                                              .cpu_ms = ms}};
        total_ms += ms;
    }
    now_seconds += total_ms / 1000;
    return total_ms;
}

Devices devices_choose(Arena *arena, const DeviceQuery *query, Problems *problems)
{
    Device *device = arena_alloc(arena, 1, sizeof *device);
    cJSON *json = json_object(arena);
    cJSON *variables = json_add_object(json, "variables");

    json_add_text(json, "renderer", world.renderer);
    json_add_bool(json, "software", !world.has_gpu);
    json_add_bool(json, "steady", query->steady);
    json_add_bool(json_add_object(json, "timer_audit"), "passed", world.has_gpu);
    json_add_text(variables, "GIVEN", names_join(arena, query->launcher.variables, " "));

    *device = (Device){
        .launcher = query->launcher,
        .one_core = query->steady && !world.has_gpu,
        .environment = environment_read(&(Document){arena, problems}, json),
        .problems = problems,
    };
    return (Devices){device, 1, true};
}

bool device_is_unchanged(const Device *device, const Reply *reply)
{
    return reply->status == STATUS_OK || !world.fault.loses_device ||
           problem(device->problems, "made up", "the driver no longer starts");
}

void gpu_watch_begin(GpuWatch *watch, Measurement *measurement, int core)
{
    (void)watch;
    (void)measurement;
    (void)core;
}

const cJSON *gpu_watch_end(GpuWatch *watch, int core, Names *warnings)
{
    (void)watch;
    (void)core;
    (void)warnings;
    return NULL;
}
