/* How the cases of one scenario stand to each other. */
#ifndef HARNESS_INPUT_SCENARIO_RELATE_H
#define HARNESS_INPUT_SCENARIO_RELATE_H

#include "harness/input/scenario/plan.h"

/* Sets `claimed`; and `rivals`, `group`, `family` and `picture`, to numbers from `first_number` up
 * to first_number + count. */
void relate_cases(Case *cases, int count, int first_number);

/* Adds a problem for each claim, or baseline, that does not find its cases among all the
 * scenario's. */
void verify_selectors(const Scenario *scenario, const Case *cases, int count);

#endif
