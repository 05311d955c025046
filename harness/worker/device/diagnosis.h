/* Why a driver that is installed does not load. EGL passes over such a driver in silence. */
#ifndef HARNESS_WORKER_DEVICE_DIAGNOSIS_H
#define HARNESS_WORKER_DEVICE_DIAGNOSIS_H

#include "base/names.h"

typedef struct Diagnosis {
    Names faults;   /* a sentence for each part that is there and does not work */
    bool installed; /* there is a whole driver, whether it works or not */
} Diagnosis;

/* Loads each part by itself, so the process is of no further use. The arena owns the sentences. */
Diagnosis diagnose_drivers(Arena *arena);

#endif
