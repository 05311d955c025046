/* A GPU's clock at the start of a run and at its end. An idle GPU clocks down within milliseconds,
 * and a busy one's clock depends on the load, so both are read while the same case draws. */
#ifndef HARNESS_ENGINE_MEASURE_GPU_LOAD_H
#define HARNESS_ENGINE_MEASURE_GPU_LOAD_H

#include "harness/engine/launch/gpus.h"
#include "harness/engine/measure/measurement.h"

/* Start from zero. */
typedef struct GpuWatch {
    Measurement load; /* without a case until the first reading */
    GpuState before;
    const char *others; /* the sign that another program used it then; may be NULL */
} GpuWatch;

/* Takes the first reading, if that is still to do and the measurement is ready on a GPU. Its turns
 * for this are not kept. */
void gpu_watch_begin(GpuWatch *watch, Measurement *measurement, int core);

/* Takes the second in a new worker. Returns "gpu_state" of a result, or NULL if nothing is known,
 * and adds a warning if the clock fell, or if another program used the GPU at either moment. */
const cJSON *gpu_watch_end(GpuWatch *watch, int core, Names *warnings);

#endif
