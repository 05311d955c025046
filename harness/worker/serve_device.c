#include "harness/worker/serve_device.h"

#include "bench/gl/program.h"
#include "harness/io/system/clock.h"
#include "harness/results/samples.h"
#include "harness/worker/device/audit.h"
#include "harness/worker/device/audit_compute.h"
#include "harness/worker/device/audit_counters.h"
#include "harness/worker/device/context.h"
#include "harness/worker/device/debug.h"
#include "harness/worker/device/describe.h"
#include "harness/worker/device/diagnosis.h"
#include "harness/worker/device/egl_devices.h"
#include "harness/worker/device/libraries.h"
#include "harness/worker/device/shader_watch.h"

/* A driver counts the cores when it starts, and makes threads for as many. */
bool context_open_as_asked(const Request *request, Stage *stage)
{
    if (request->one_core)
        core_hold(sched_getcpu());
    return context_open(request->address, stage);
}

static void add_audit(cJSON *environment, Stage *stage)
{
    cJSON *timer_audit = json_add_object(environment, "timer_audit");

    if (stage->draws_nothing) {
        json_add_bool(timer_audit, "passed", false);
        json_add_text(timer_audit, "reason", "nothing is drawn on a chip");
    } else {
        audit_timer(stage, timer_audit);
    }
    if (!stage_ok(stage))
        return;

    audit_use_full_frame(stage);
    if (!stage->draws_nothing && !context_is_software() && has_feature(FEATURE_COMPUTE))
        json_add_figure(environment, "compute_over_fragment", audit_compute_over_fragment(stage));
    json_add_bool(environment, "counts_primitives",
                  !stage->draws_nothing && audit_primitive_counter(stage));

    const bool counts_pipeline = !stage->draws_nothing && audit_pipeline_counters(stage);
    json_add_bool(environment, "counts_pipeline", counts_pipeline);
    if (counts_pipeline)
        json_add_figure(environment, "invocations_for_a_pixel", audit_lone_pixel(stage));

    const Timing floor = audit_floor(stage, FRAMES_FLUSHED);
    const double ms[CLOCK_COUNT] = {floor.gpu_ms, floor.wall_ms, floor.submit_ms, floor.cpu_ms};
    cJSON *floor_ms = json_add_object(environment, "floor_ms");
    for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
        json_add_figure(floor_ms, clock_names[clock], ms[clock]);
    json_add_figure(floor_ms, "finished", audit_floor(stage, FRAMES_FINISHED).wall_ms);
    context_healthy(stage, "during the timer audit");
}

static bool driver_reports_shaders(Stage *stage)
{
    debug_start();
    shader_watch_start(stage);
    program_build(stage, &(ProgramSpec){"gl/fullscreen.vert", .fragment = "gl/audit_texture.frag"});
    shader_watch_use();

    const Inspection heard = shader_watch_result();
    return heard.unread_lines.count > 0 || (heard.shaders.count > 0 && heard.shaders.items->line);
}

static Bytes list_devices(Arena *arena)
{
    ListedDevice *devices = arena_alloc(arena, MAX_EGL_DEVICES, sizeof *devices);
    return (Bytes){(const char *)devices, egl_list_devices(devices) * sizeof *devices};
}

static Bytes diagnose(Arena *arena)
{
    const Diagnosis diagnosis = diagnose_drivers(arena);
    cJSON *json = json_object(arena);

    json_add_names(json, "faults", diagnosis.faults);
    json_add_bool(json, "installed", diagnosis.installed);
    return payload_of(json_compact(arena, json));
}

static Bytes describe(const Request *request, Stage *stage, Reply *reply)
{
    const double start_seconds = clock_seconds();
    cJSON *environment = json_object(stage->arena);

    if (context_open_as_asked(request, stage)) {
        const double seconds = clock_seconds() - start_seconds;

        describe_context(environment);
        json_add_figure(environment, "context_seconds", seconds);
    }
    reply->libraries_hash = libraries_hash();
    if (stage_ok(stage) && request->kind == REQUEST_AUDIT)
        add_audit(environment, stage);
    if (stage_ok(stage) && request->watches_shaders && !context_is_software())
        reply->reports_shaders = driver_reports_shaders(stage);
    return payload_of(json_compact(stage->arena, environment));
}

Bytes serve_device(const Request *request, Stage *stage, Reply *reply)
{
    if (request->kind == REQUEST_LIST)
        return list_devices(stage->arena);
    return request->kind == REQUEST_DIAGNOSE ? diagnose(stage->arena)
                                             : describe(request, stage, reply);
}
