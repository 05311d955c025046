#include "harness/measure/contender.h"

#include "harness/io/clock.h"
#include "harness/measure/interrupt.h"
#include "harness/measure/stopping.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

CaseIdentity case_identity(const Case *subject, const Setup *setup)
{
    const Workload *workload = subject->scenario->workload;
    return (CaseIdentity){subject->id,   workload->name,   workload->revision,
                          setup->params, setup->defaulted, setup->digest};
}

Contender contender_create(Arena *arena, const Case *subject, const Setup *setup,
                           const Device *device, double timeout_seconds)
{
    return (Contender){
        .arena = arena,
        .subject = subject,
        .device = device,
        .timeout_seconds = timeout_seconds,
        .result = {.identity = case_identity(subject, setup),
                   .scenario = subject->scenario->outline.name},
    };
}

void contender_launch(Contender *contender, double sample_ms)
{
    const Device *device = contender->device;
    const Request request = {REQUEST_CASE, device->address, device->counts_primitives,
                             .sample_ms = sample_ms};
    Arena scratch = {0};
    cJSON *job = json_object(&scratch);

    /* Paths go as they are: json_add_text would repair one that is not UTF-8. */
    json_add_text(job, "workload", contender->result.identity.workload);
    json_add_copy(job, "params", contender->result.identity.params);
    json_add_text(job, "digest", contender->result.identity.digest);
    cJSON_AddStringToObject(job, "folder", contender->subject->scenario->folder);
    if (contender->image_path)
        cJSON_AddStringToObject(job, "image", contender->image_path);

    process_start(&contender->process, device->variables);
    process_ask(&contender->process, &request, json_compact(&scratch, job));
    contender->sample_ms = sample_ms;
    contender->phase = PHASE_PREPARING;
    arena_free(&scratch);
}

void contender_fail(Contender *contender, Status status, const char *message)
{
    size_t length = strlen(message);
    while (length > 0 && message[length - 1] == '\n')
        length--;

    contender->result.status = status;
    contender->result.message = arena_printf(contender->arena, "%.*s", (int)length, message);
    contender->phase = PHASE_ENDED;
    process_stop(&contender->process);
}

void contender_withdraw(Contender *contender)
{
    contender->phase = PHASE_WAITING;
    process_stop(&contender->process);
}

/* Returns whether the answer is ok. What an interrupt cut short has not failed. */
static bool accept(Contender *contender, Answer answer)
{
    if (answer.reply.status == STATUS_OK)
        return true;

    if (interrupted())
        contender_withdraw(contender);
    else
        contender_fail(contender, answer.reply.status, answer.text);
    return false;
}

static void become_ready(Contender *contender, Answer answer)
{
    CaseResult *result = &contender->result;
    const cJSON *work = json_adopt(contender->arena, cJSON_Parse(answer.text));
    const cJSON *metrics = json_get(work, "metrics");

    result->work = (Work){cJSON_GetStringValue(json_get(work, "unit")),
                          cJSON_GetNumberValue(json_get(work, "per_frame"))};
    result->metrics = cJSON_GetArraySize(metrics) ? metrics : NULL;
    result->samples = (Samples){.frames = answer.reply.frames};
    for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
        result->samples.ms[clock] = arena_alloc(contender->arena, MAX_TURNS, sizeof(double));

    contender->period = answer.reply.period;
    contender->cpu_bound = answer.reply.cpu_bound;
    contender->phase = PHASE_READY;
}

bool contenders_await_one(Contender *contenders, int count)
{
    Arena scratch = {0};
    Contender **preparing = arena_alloc(&scratch, count, sizeof *preparing);
    Process **processes = arena_alloc(&scratch, count, sizeof *processes);
    Answer answer = {.reply.still_working = true};
    int waiting = 0;
    int index = -1;

    for (int i = 0; i < count; i++) {
        if (contenders[i].phase == PHASE_PREPARING) {
            preparing[waiting] = &contenders[i];
            processes[waiting++] = &contenders[i].process;
        }
    }

    while (waiting > 0 && answer.reply.still_working && answer.reply.status == STATUS_OK) {
        index = process_await_any(processes, waiting, contenders->timeout_seconds, &answer);
        if (index < 0)
            break;
    }

    if (index >= 0 && accept(preparing[index], answer))
        become_ready(preparing[index], answer);
    arena_free(&scratch);
    return index >= 0;
}

static void take_turn(Contender *contender, int core)
{
    Samples *samples = &contender->result.samples;
    const double planned_seconds =
        samples->count ? contender->result.timed_seconds / samples->count : 0;

    process_ask(&contender->process,
                &(Request){REQUEST_SAMPLE, .frames = samples->frames, .core = core}, "");
    const Answer answer =
        process_await(&contender->process, contender->timeout_seconds + planned_seconds);
    if (!accept(contender, answer))
        return;

    /* The sample was sized while others were setting up, or from a first frame alone. */
    const Timing timing = answer.reply.timing;
    const int fitting =
        frames_to_fill(contender->sample_ms, samples->frames, timing.wall_ms, contender->period);
    if (samples->count == 0 && fitting >= 2 * samples->frames) {
        samples->frames = fitting;
        take_turn(contender, core);
        return;
    }

    samples->ms[CLOCK_GPU][samples->count] = timing.gpu_ms / samples->frames;
    samples->ms[CLOCK_WALL][samples->count] = timing.wall_ms / samples->frames;
    samples->ms[CLOCK_SUBMIT][samples->count] = timing.submit_ms / samples->frames;
    samples->count++;
    contender->result.timed_seconds += timing.wall_ms / 1000;
}

void contenders_take_turns(Contender *contenders, int count, Random *random)
{
    const int core = sched_getcpu();
    int *order = memory_alloc(count, sizeof *order);

    for (int i = 0; i < count; i++)
        order[i] = i;
    random_shuffle(random, order, count);

    for (int i = 0; i < count && !interrupted(); i++) {
        Contender *contender = &contenders[order[i]];
        if (contender->phase == PHASE_READY && contender->result.samples.count < MAX_TURNS)
            take_turn(contender, core);
    }
    free(order);
}

void contenders_wake_device(Contender *contenders, int count, Random *random)
{
    const double deadline = clock_seconds() + 0.25;

    for (bool needed = true; needed && clock_seconds() < deadline && !interrupted();) {
        needed = false;
        for (int i = 0; i < count; i++)
            needed |=
                contenders[i].phase == PHASE_READY && !contenders[i].device->environment.software;
        if (needed)
            contenders_take_turns(contenders, count, random);

        for (int i = 0; i < count; i++) {
            contenders[i].result.samples.count = 0;
            contenders[i].result.timed_seconds = 0;
        }
    }
}

/* Why frame_ms cannot be the timer query's, or NULL. */
static const char *objection_to_timer(const Contender *contender)
{
    const Samples *samples = &contender->result.samples;

    if (!contender->device->environment.timer_passed)
        return "the timer audit failed";
    if (contender->cpu_bound)
        return "the technique's cost lies on the CPU by design";

    for (int i = 0; i < samples->count; i++) {
        if (samples->ms[CLOCK_GPU][i] <= 0 ||
            samples->ms[CLOCK_GPU][i] > 1.25 * samples->ms[CLOCK_WALL][i])
            return "the timer query gave an impossible reading for this case";
    }
    return NULL;
}

Clock contender_clock(const Contender *contender)
{
    return objection_to_timer(contender) ? CLOCK_WALL : CLOCK_GPU;
}

void contender_finish(Contender *contender)
{
    CaseResult *result = &contender->result;
    const Samples *samples = &result->samples;

    process_ask(&contender->process, &(Request){.kind = REQUEST_FINISH}, "");
    if (!accept(contender, process_await(&contender->process, contender->timeout_seconds)))
        return;

    process_stop(&contender->process);
    contender->phase = PHASE_ENDED;

    result->clock = contender_clock(contender);
    result->clock_reason = objection_to_timer(contender);
    result->frame_ms = estimate_median(samples->ms[result->clock], samples->count);
    for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
        result->median_ms[clock] = median_of(samples->ms[clock], samples->count);
}
