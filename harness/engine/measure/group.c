#include "harness/engine/measure/group.h"

#include "harness/input/scenario/params.h"
#include "harness/results/clocks.h"

int group_processes_of(const Measurement *measurement, int processes)
{
    const int most = measurement->most_processes;
    return most > 0 && most < processes ? most : processes;
}

bool group_needs(const Group *group, const Measurement *measurement)
{
    return measurement->phase != PHASE_FAILED &&
           group->processes_done < group_processes_of(measurement, group->processes_done + 1);
}

Allowance group_allowance(const Group *group)
{
    const Budget *budget = group->items->budget;
    Allowance allowance = {budget->quick, group->seconds, FEWEST_ROUNDS_OF_SEVERAL,
                           budget->precision};

    FOR_EACH (const Measurement, measurement, group->items, group->count) {
        if (group_processes_of(measurement, group->processes) == 1 &&
            group_needs(group, measurement))
            allowance.fewest_rounds = FEWEST_ROUNDS;
    }
    return allowance;
}

bool group_is_alive(const Group *group)
{
    int needed = 0;

    for (int i = 0; i < group->count; i++)
        needed += group_needs(group, &group->items[i]);
    return needed >= (group->all_or_none ? group->count : 1);
}

void group_split(Group *group, int count)
{
    Group *rest = arena_alloc(group->items->arena, 1, sizeof *rest);

    *rest = *group;
    rest->items += count;
    rest->count -= count;
    group->count = count;
    group->next = rest;
}

Summary measurements_log_ratio(const Measurement *top, const Measurement *bottom, int process)
{
    const Clock clock = clock_in_common(top->result.clock, &bottom->result);
    Arena scratch = {0};
    const Summary ratio = readings_log_summary(
        readings_of_process(samples_on_clock(&scratch, &top->result.samples, clock), process),
        readings_of_process(samples_on_clock(&scratch, &bottom->result.samples, clock), process));

    arena_free(&scratch);
    return ratio;
}

static const cJSON *median_metrics(Arena *arena, const CaseResult *result)
{
    cJSON *medians = json_object(arena);
    const cJSON *list = NULL;

    cJSON_ArrayForEach (list, result->metric_samples) {
        double *values = arena_alloc(arena, cJSON_GetArraySize(list), sizeof *values);
        int count = 0;

        for (const cJSON *item = list->child; item; item = item->next)
            values[count++] = item->valuedouble;
        json_add_figure(medians, list->string, center_of(values, count));
    }
    return params_merged(arena, result->metrics, medians);
}

/* A timer that is not used may have read 0, and then so does its figure. */
static double time_on(Arena *arena, const Samples *samples, Clock clock)
{
    const Readings readings = samples_on_clock(arena, samples, clock);
    return readings.count > 0 ? readings_time(readings).value : 0;
}

static void summarize(Measurement *measurement)
{
    const Environment *environment = &measurement->device->environment;
    CaseResult *result = &measurement->result;
    const Samples *samples = &result->samples;
    Arena scratch = {0};

    clock_choose(result, environment, measurement->ready.cpu_bound);
    result->frame_ms = readings_time(samples_on_clock(&scratch, samples, result->clock));
    result->at_floor = is_at_floor(environment, result->clock, result->frame_ms.value);
    for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
        result->median_ms[clock] = time_on(&scratch, samples, clock);

    if (samples->passes.count == 1)
        result->pass_ms[0] = result->frame_ms;
    for (int pass = 0; pass < samples->passes.count; pass++) {
        const Readings readings = samples_of_pass(&scratch, samples, pass);
        if (readings.count > 0)
            result->pass_ms[pass] = readings_time(readings);
    }

    result->timed_seconds = 0;
    FOR_EACH (const Sample, sample, samples->items, samples->count)
        result->timed_seconds += sample->ms[CLOCK_WALL] * samples->frames / 1000;
    if (result->metric_samples)
        result->metrics = median_metrics(measurement->arena, result);
    arena_free(&scratch);
}

void group_summarize(Group *group)
{
    FOR_EACH (Measurement, measurement, group->items, group->count) {
        if (measurement->phase != PHASE_FAILED && measurement->result.samples.count > 0)
            summarize(measurement);
    }
}
