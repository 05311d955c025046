/* Takes one sample from each of some workers, which draw at the same time. A turn is that for one
 * worker. */
#ifndef HARNESS_ENGINE_MEASURE_SAMPLING_H
#define HARNESS_ENGINE_MEASURE_SAMPLING_H

#include "harness/engine/measure/disturbance.h"
#include "harness/engine/measure/measurement.h"

typedef struct SampleOrder {
    int core;
    Sampling sampling;
    int slice_ms;            /* as in a CoreShare */
    const Device *passes_on; /* its cases draw their frames again, to time the passes; or NULL */
    bool timestamps;         /* may mark the passes */
} SampleOrder;

/* The measurements are ready. Each gets a sample unless it fails, and `use` what that took. */
void sampling_take(Measurement *const *measurements, int count, SampleOrder order, RoundUse *use);

#endif
