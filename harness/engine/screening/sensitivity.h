/* What a comparison could have seen. */
#ifndef HARNESS_ENGINE_SCREENING_SENSITIVITY_H
#define HARNESS_ENGINE_SCREENING_SENSITIVITY_H

#include "harness/engine/screening/screening.h"

/* The least slowdown of one case, as a fraction, that a finished screening would have found 9
 * times in 10; or 0 if it would have missed even a case that took twice as long.
 *
 * The screening is replayed with its own budget, costs and noise, on a suite that is as it was but
 * for a slowdown in one case, chosen at random. */
double sensitivity_of(const Screening *finished);

#endif
