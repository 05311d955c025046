#include "harness/engine/measure/sampling.h"

#include "harness/results/clocks.h"

#include <math.h>

/* One request to each of some workers. */
typedef struct Questions {
    Arena arena;
    SampleOrder order;
    Measurement **asked;
    Process **processes;
    Request *requests;
    Answer *answers;
    int count;
} Questions;

static void add_question(Questions *questions, Measurement *measurement, Request request)
{
    request.one_core = measurement->device->one_core;
    request.core = questions->order.core;
    request.share = (CoreShare){questions->order.slice_ms, measurement->niceness};
    request.frames = measurement->result.samples.frames;

    questions->asked[questions->count] = measurement;
    questions->processes[questions->count] = &measurement->process;
    questions->requests[questions->count++] = request;
}

static void ask(Questions *questions, RoundUse *use)
{
    const cpu_set_t allowed = cores_allowed();
    double timeout_seconds = questions->asked[0]->timeout_seconds;

    for (int i = 0; i < questions->count; i++)
        timeout_seconds += questions->asked[i]->frame_ms * questions->requests[i].frames / 1000;
    use->wall_ms += process_ask_timed(questions->processes, questions->requests, questions->count,
                                      timeout_seconds, questions->answers);

    for (int i = 0; i < questions->count; i++) {
        const Reply *reply = &questions->answers[i].reply;

        if (!measurement_accept(questions->asked[i], questions->answers[i]))
            continue;
        use->cpu_ms += reply->cpu_ms;
        use->suspended |= reply->suspended;
        use->slept |= worker_slept(reply->usage, questions->order.sampling);
        use->worst_wait = fmax(
            use->worst_wait,
            share_waited(reply->usage, questions->requests[i].one_core ? 1 : CPU_COUNT(&allowed)));
    }
}

/* At once, a clock counts only the time in which the worker had the core. A timer query cannot be
 * stopped so, and gets the worker's share of what it read. */
static Timing own_time(Timing timing, Sampling sampling)
{
    const double least_ms = 1e-6;

    if (sampling == SAMPLING_AT_ONCE) {
        timing.gpu_ms *= timing.on_core_ms / timing.wall_ms;
        timing.wall_ms = fmax(timing.on_core_ms, least_ms);
        timing.submit_ms = fmax(timing.submit_on_core_ms, least_ms);
    }
    return timing;
}

static void add_sample(Measurement *measurement, Timing timing, RoundUse *use)
{
    Samples *samples = &measurement->result.samples;
    const Sample sample = {
        .ms = {[CLOCK_GPU] = timing.gpu_ms / samples->frames,
               [CLOCK_WALL] = timing.wall_ms / samples->frames,
               [CLOCK_SUBMIT] = timing.submit_ms / samples->frames,
               [CLOCK_CPU] = timing.cpu_ms / samples->frames},
        .process = measurement->result.processes,
    };

    *ARENA_PUSH(measurement->arena, samples->items, samples->count) = sample;
    measurement->frame_ms = sample.ms[CLOCK_WALL];
    use->timed_ms += timing.wall_ms;
}

static Sample *last_sample(const Measurement *measurement)
{
    return &measurement->result.samples.items[measurement->result.samples.count - 1];
}

static PassClock pass_clock_for(const Measurement *measurement, SampleOrder order)
{
    if (order.sampling == SAMPLING_AT_ONCE)
        return PASS_CLOCK_ON_CORE;
    return order.timestamps &&
                   !timer_objection(&(Samples){.items = last_sample(measurement), .count = 1})
               ? PASS_CLOCK_TIMESTAMPS
               : PASS_CLOCK_WALL;
}

static void add_passes(Questions *questions, int index, RoundUse *use)
{
    Samples *samples = &questions->asked[index]->result.samples;
    const double *pass_ms = questions->answers[index].reply.pass_ms;

    samples->passes_finished |= questions->requests[index].pass_clock != PASS_CLOCK_TIMESTAMPS;
    for (int pass = 0; pass < samples->passes.count; pass++) {
        last_sample(questions->asked[index])->pass_ms[pass] = pass_ms[pass];
        use->timed_ms += pass_ms[pass] * samples->frames;
    }
}

void sampling_take(Measurement *const *measurements, int count, SampleOrder order, RoundUse *use)
{
    Questions questions = {.order = order};

    questions.asked = arena_alloc(&questions.arena, count, sizeof *questions.asked);
    questions.processes = arena_alloc(&questions.arena, count, sizeof *questions.processes);
    questions.requests = arena_alloc(&questions.arena, count, sizeof *questions.requests);
    questions.answers = arena_alloc(&questions.arena, count, sizeof *questions.answers);

    for (int i = 0; i < count; i++)
        add_question(&questions, measurements[i], (Request){.kind = REQUEST_SAMPLE});
    ask(&questions, use);

    questions.count = 0;
    for (int i = 0; i < count; i++) {
        Measurement *measurement = measurements[i];
        if (measurement->phase != PHASE_READY)
            continue;

        add_sample(measurement, own_time(questions.answers[i].reply.timing, order.sampling), use);
        if (measurement->device == order.passes_on && measurement->result.samples.passes.count > 1)
            add_question(&questions, measurement,
                         (Request){.kind = REQUEST_PASSES,
                                   .pass_clock = pass_clock_for(measurement, order)});
    }

    if (questions.count > 0)
        ask(&questions, use);
    for (int i = 0; i < questions.count; i++) {
        if (questions.asked[i]->phase == PHASE_READY)
            add_passes(&questions, i, use);
    }
    arena_free(&questions.arena);
}
