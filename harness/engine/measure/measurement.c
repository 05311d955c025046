#include "harness/engine/measure/measurement.h"

#include "harness/engine/launch/interrupt.h"
#include "harness/input/scenario/bind.h"
#include "harness/io/terminal.h"
#include "harness/worker/memo_exchange.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

CaseIdentity case_identity(const Case *planned, const Setup *setup)
{
    const Workload *workload = planned->scenario->workload;
    return (CaseIdentity){.id = planned->id,
                          .workload = workload->name,
                          .revision = workload->revision,
                          .params = setup->params,
                          .defaulted = setup->defaulted,
                          .digest = setup->digest,
                          .files = setup->files};
}

Measurement measurement_create(Arena *arena, const Case *planned, const Setup *setup,
                               const Device *device, const Budget *budget)
{
    return (Measurement){
        .arena = arena,
        .planned = planned,
        .device = device,
        .budget = budget,
        .timeout_seconds = budget->timeout_seconds,
        .folder = planned->scenario->folder,
        .result = {.identity = case_identity(planned, setup),
                   .scenario = planned->scenario->outline.name},
    };
}

Measurement measurement_again(const Measurement *measurement)
{
    return (Measurement){
        .arena = measurement->arena,
        .planned = measurement->planned,
        .device = measurement->device,
        .budget = measurement->budget,
        .timeout_seconds = measurement->budget->timeout_seconds,
        .folder = measurement->folder,
        .result.identity = measurement->result.identity,
        .result.samples.frames = measurement->result.samples.frames,
    };
}

bool measurement_prepares_alone(const Measurement *measurement)
{
    const Workload *workload = measurement->planned->scenario->workload;
    Arena scratch = {0};
    Stage stage = {.arena = &scratch};
    const bool alone =
        workload->times_setup &&
        workload->times_setup(bind_values(workload, measurement->result.identity.params, &stage));

    arena_free(&scratch);
    return alone;
}

void measurement_launch(Measurement *measurement)
{
    const Device *device = measurement->device;
    const CaseResult *result = &measurement->result;
    const Request request = {
        REQUEST_CASE,
        device->address,
        device->one_core,
        .configuration = launcher_configuration(&device->launcher),
        .timeout_seconds = measurement->timeout_seconds,
        .timer_passed = device->environment.timer_passed,
        .counts_primitives = device->counts_primitives,
        .counts_pipeline = device->counts_pipeline && result->processes == 0,
        .skips_check = measurement->purpose == PURPOSE_SHADERS,
        .watches_shaders =
            measurement->purpose == PURPOSE_INSPECT || measurement->purpose == PURPOSE_SHADERS,
        .first_process = result->processes == 0,
        .wants_picture = measurement->image_path && result->processes == 0,
        .warms_up = measurement->purpose == PURPOSE_TIME &&
                    (result->processes == 0 || !measurement->skips_warm_up),
    };
    const char *folder = measurement->folder;
    char absolute[PATH_MAX];
    Arena scratch = {0};
    cJSON *job = json_object(&scratch);

    /* A path goes as it is, since json_add_text would repair one that is not UTF-8. A wrapper may
     * change the current folder. */
    json_add_text(job, "workload", result->identity.workload);
    json_add_copy(job, "params", result->identity.params);
    json_add_text(job, "digest", result->identity.digest);
    json_add_copy(job, "files", result->identity.files);
    cJSON_AddStringToObject(
        job, "folder", device->launcher.wrap && realpath(folder, absolute) ? absolute : folder);

    process_start(&measurement->process, &device->launcher);
    measurement->process.runs_program = case_runs_program(measurement->planned);
    process_ask(&measurement->process, &request, json_compact(&scratch, job));
    measurement->first_sample = result->samples.count;
    measurement->niceness = 0;
    measurement->phase = PHASE_PREPARING;
    arena_free(&scratch);
}

void measurement_fail(Measurement *measurement, Status status, const char *message)
{
    size_t length = strlen(message);
    while (length > 0 && message[length - 1] == '\n')
        length--;

    measurement->result.status = status;
    measurement->result.message = arena_printf(measurement->arena, "%.*s", (int)length, message);
    measurement->phase = PHASE_FAILED;
    process_stop(&measurement->process);
}

void measurement_withdraw(Measurement *measurement)
{
    if (measurement->phase == PHASE_PREPARING || measurement->phase == PHASE_READY) {
        measurement->result.samples.count = measurement->first_sample;
        measurement->phase = PHASE_WAITING;
    }
    process_stop(&measurement->process);
}

bool measurement_accept(Measurement *measurement, Answer answer)
{
    /* With the budget spent, there is no time to ask a driver that hangs whether it is the same. */
    const bool is_over_budget = answer.reply.status == STATUS_TIMEOUT &&
                                measurement->timeout_seconds < measurement->budget->timeout_seconds;
    const bool unchanged =
        is_over_budget || device_is_unchanged(measurement->device, &answer.reply);

    if (unchanged && answer.reply.status == STATUS_OK)
        return true;

    if (!unchanged || interrupted())
        measurement_withdraw(measurement);
    else if (is_over_budget)
        measurement_fail(measurement, STATUS_TIMEOUT,
                         arena_printf(measurement->arena,
                                      "the worker was silent for %g s, and --budget had run out",
                                      measurement->timeout_seconds));
    else
        measurement_fail(measurement, answer.reply.status, answer.payload.data);
    return false;
}

static void become_ready(Measurement *measurement, Answer answer)
{
    Arena *arena = measurement->arena;
    CaseResult *result = &measurement->result;
    const Document document = {arena, IGNORE_PROBLEMS, .path = "worker"};
    const cJSON *work = json_adopt(arena, cJSON_Parse(answer.payload.data));
    const Names warnings = names_read(&document, work, "warnings");

    measurement->ready = answer.reply;
    measurement->metrics = json_get(work, "metrics");
    measurement->phase = PHASE_READY;
    for (int i = 0; i < warnings.count; i++)
        names_add(arena, &result->warnings, warnings.items[i]);

    if (result->processes == 0) {
        measurement->frame_ms = answer.reply.frame_ms;
        result->work = (Work){json_get_text(work, "unit"), json_get_number(work, "per_frame")};
        result->metrics = cJSON_GetArraySize(measurement->metrics) ? measurement->metrics : NULL;
        result->samples.passes = names_read(&document, work, "passes");
        result->inspection = inspection_read(&document, work);
        result->blank = answer.reply.blank;
        result->uses_compute = answer.reply.uses_compute;
        result->gpu_bytes = (double)answer.reply.gpu_bytes;
    }

    if (measurement->budget->strict && warnings.count > 0)
        measurement_fail(
            measurement, STATUS_WRONG,
            arena_printf(arena, "with --strict: %s", names_join(arena, warnings, "; ")));
}

/* It comes before the check, which takes long if far more is drawn than was meant. */
static void tell_drawn(Measurement *measurement, const char *drawn)
{
    static Arena arena;
    static Map told = {.arena = &arena};
    const char *line =
        arena_printf(measurement->arena, "%s draws %s.", measurement->planned->id, drawn);

    if (map_get(&told, line) != MAP_ABSENT)
        return;
    map_claim(&told, arena_text(&arena, line), 0);
    say("%s", line);
}

/* Returns whether that ends its preparation. */
static bool take_preparation(Measurement *measurement, Answer answer)
{
    if (memo_serve(&measurement->process.channel, &answer.reply, answer.payload))
        return false;
    if (!measurement_accept(measurement, answer))
        return true;

    /* A set-up that takes timings is spoiled as a sample is. */
    if (answer.reply.suspended && !measurement->relaunched &&
        measurement_prepares_alone(measurement)) {
        measurement->relaunched = true;
        measurement_withdraw(measurement);
        measurement_launch(measurement);
        return false;
    }

    if (!answer.reply.still_working)
        become_ready(measurement, answer);
    else if (answer.reply.says_drawn)
        tell_drawn(measurement, answer.payload.data);
    else if (answer.payload.size > 0)
        file_write(measurement->image_path, answer.payload.data, answer.payload.size, WRITE_REPLACE,
                   measurement->problems);
    return !answer.reply.still_working;
}

bool measurements_await_one(Measurement *const *measurements, int count)
{
    Arena scratch = {0};
    Measurement **preparing = arena_alloc(&scratch, count, sizeof *preparing);
    Process **processes = arena_alloc(&scratch, count, sizeof *processes);
    bool prepared = false;
    int waiting = 0;

    for (int i = 0; i < count; i++) {
        if (measurements[i]->phase == PHASE_PREPARING) {
            preparing[waiting] = measurements[i];
            processes[waiting++] = &measurements[i]->process;
        }
    }

    while (waiting > 0 && !prepared && !interrupted()) {
        Answer answer = {0};
        const int index =
            process_await_any(processes, waiting, preparing[0]->timeout_seconds, &answer);
        prepared = index >= 0 && take_preparation(preparing[index], answer);
    }

    arena_free(&scratch);
    return prepared;
}

bool measurement_prepare_only(Measurement *measurement)
{
    if (measurement->purpose == PURPOSE_TIME)
        measurement->purpose = PURPOSE_CHECK;
    measurement_launch(measurement);
    measurements_await_one(&measurement, 1);

    const bool ready = measurement->phase == PHASE_READY;
    process_stop(&measurement->process);
    return ready;
}

void measurement_add_shaders(Measurement *measurement)
{
    CaseResult *result = &measurement->result;
    Measurement watched = measurement_again(measurement);
    const Budget lenient = {.timeout_seconds = measurement->budget->timeout_seconds};

    if (!measurement->device->reports_shaders || measurement->phase == PHASE_FAILED ||
        case_runs_program(measurement->planned) || interrupted())
        return;

    watched.purpose = PURPOSE_SHADERS;
    watched.budget = &lenient;
    if (measurement_prepare_only(&watched)) {
        result->inspection.shaders = watched.result.inspection.shaders;
        result->inspection.unread_lines = watched.result.inspection.unread_lines;
    } else if (watched.phase == PHASE_FAILED) {
        names_printf(measurement->arena, &result->warnings,
                     "its shaders could not be inspected: %s", watched.result.message);
    }
}

/* A metric that is a time gets a value from each process. */
static void add_timed_metrics(Measurement *measurement)
{
    CaseResult *result = &measurement->result;
    cJSON *lists = json_object(measurement->arena);
    const cJSON *metric = NULL;

    cJSON_ArrayForEach (metric, measurement->metrics) {
        if (!metric_is_time(metric->string))
            continue;

        const cJSON *earlier = json_get(result->metric_samples, metric->string);
        cJSON *list = json_add_array(lists, metric->string);
        for (const cJSON *value = earlier ? earlier->child : NULL; value; value = value->next)
            json_add_copy(list, NULL, value);
        json_add_figure(list, NULL, cJSON_IsNumber(metric) ? metric->valuedouble : 0);
    }
    result->metric_samples = lists->child ? lists : NULL;
}

void measurement_request_finish(Measurement *measurement)
{
    process_ask(&measurement->process, &(Request){.kind = REQUEST_FINISH}, "");
}

void measurement_finish(Measurement *measurement)
{
    if (!measurement_accept(measurement,
                            process_await(&measurement->process, measurement->timeout_seconds)))
        return;

    process_stop(&measurement->process);
    add_timed_metrics(measurement);
    measurement->result.processes++;
    measurement->phase = PHASE_WAITING;
}
