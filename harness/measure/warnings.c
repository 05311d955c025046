#include "harness/measure/warnings.h"

#include "harness/results/clocks.h"

#include <math.h>

/* An interval this wide hides the differences that people look for. */
static const double noisy_margin = 0.05;

/* A smaller fall is within what boost clocks do from load to load. */
static const double notable_clock_share = 0.9;

void conditions_add(Conditions *conditions, const CaseResult *result)
{
    const DisturbedRounds rounds = result->disturbed;

    if (result->status != STATUS_OK)
        return;

    /* Any machine disturbs a round now and then, which is retaken and does no harm. */
    conditions->cases++;
    conditions->at_floor += result->at_floor;
    conditions->disturbed_cases += rounds.kept > 0 || 4 * rounds.retaken > result->samples.count;
    conditions->spoiled_cases += rounds.kept > 0;
    conditions->noisy_cases += result->stop != STOP_QUICK &&
                               result->frame_ms.high > (1 + noisy_margin) * result->frame_ms.value;
}

void conditions_warn(Arena *arena, const Conditions *conditions, const Environment *environment,
                     Names *warnings)
{
    if (conditions->disturbed_cases > 0)
        names_append(
            arena, warnings,
            arena_printf(arena,
                         "The machine was busy with other work during %d of %d cases. The "
                         "disturbed rounds were retaken for %d, and had to be kept for %d.",
                         conditions->disturbed_cases, conditions->cases,
                         conditions->disturbed_cases - conditions->spoiled_cases,
                         conditions->spoiled_cases));
    if (!environment->steady && 2 * conditions->noisy_cases > conditions->cases)
        names_append(arena, warnings,
                     arena_printf(arena,
                                  "The times are noisy: %d of %d are wider than ±%g%%. --steady "
                                  "gives figures that repeat better.",
                                  conditions->noisy_cases, conditions->cases, 100 * noisy_margin));
    if (conditions->at_floor > 0)
        names_append(arena, warnings,
                     arena_printf(arena, "%d of %d cases are at the floor. Their time is %s.",
                                  conditions->at_floor, conditions->cases, floor_advice));
}

const cJSON *gpu_states_report(Arena *arena, const GpuState *states, Names *warnings)
{
    cJSON *json = json_object(arena);

    for (int i = 0; i < 2; i++) {
        cJSON *state = json_add_object(json, i ? "after" : "before");
        json_add_figure(state, "clock_mhz", states[i].clock_mhz);
        json_add_figure(state, "temperature_c", states[i].temperature_c);
    }

    if (states[1].clock_mhz < notable_clock_share * states[0].clock_mhz)
        names_append(
            arena, warnings,
            arena_printf(arena,
                         "The GPU's clock fell from %.0f to %.0f MHz%s. Later cases may "
                         "read slower for that; rivals met the same clock.",
                         states[0].clock_mhz, states[1].clock_mhz,
                         isnan(states[1].temperature_c)
                             ? ""
                             : arena_printf(arena, ", at %.0f °C", states[1].temperature_c)));
    return isnan(states[0].clock_mhz) && isnan(states[0].temperature_c) ? NULL : json;
}
