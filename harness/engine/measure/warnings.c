#include "harness/engine/measure/warnings.h"

#include <math.h>

/* An interval this wide hides the differences that people look for. */
static const double noisy_margin = 0.05;

void conditions_add(Conditions *conditions, const CaseResult *result, Estimate figure)
{
    const DisturbedRounds rounds = result->disturbed;

    if (result->status != STATUS_OK)
        return;

    /* Any machine disturbs a round now and then, which is retaken and does no harm. */
    conditions->cases++;
    conditions->at_floor += result->at_floor;
    conditions->disturbed_cases += rounds.kept > 0 || 4 * rounds.retaken > result->samples.count;
    conditions->spoiled_cases += rounds.kept > 0;
    conditions->noisy_cases +=
        result->stop != STOP_QUICK && figure.high > (1 + noisy_margin) * figure.value;
}

void conditions_warn(Arena *arena, const Conditions *conditions, const Environment *environment,
                     Names *warnings)
{
    if (conditions->disturbed_cases > 0)
        names_printf(arena, warnings,
                     "The machine was busy with other work during %d of %s. The "
                     "disturbed rounds were retaken for %d, and had to be kept for %d.",
                     conditions->disturbed_cases, plural(arena, conditions->cases, "case"),
                     conditions->disturbed_cases - conditions->spoiled_cases,
                     conditions->spoiled_cases);
    if (!environment->steady && 2 * conditions->noisy_cases > conditions->cases)
        names_printf(arena, warnings,
                     "The times are noisy: %d of %d are wider than ±%g%%. --steady "
                     "gives figures that repeat better.",
                     conditions->noisy_cases, conditions->cases, 100 * noisy_margin);
    if (conditions->at_floor > 0 && conditions->remedy != REMEDY_NONE)
        names_printf(arena, warnings, "At the floor: %d of %s. The time there is %s.",
                     conditions->at_floor, plural(arena, conditions->cases, "case"),
                     floor_advice(conditions->remedy));
}
