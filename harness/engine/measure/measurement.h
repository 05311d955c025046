/* One case on one device, through one worker after another, up to its result. */
#ifndef HARNESS_ENGINE_MEASURE_MEASUREMENT_H
#define HARNESS_ENGINE_MEASURE_MEASUREMENT_H

#include "harness/engine/launch/discover.h"
#include "harness/engine/measure/stopping.h"
#include "harness/input/scenario/plan.h"

typedef enum Phase {
    PHASE_WAITING, /* for its next worker */
    PHASE_PREPARING,
    PHASE_READY,
    PHASE_FAILED, /* result.status says how */
} Phase;

typedef enum Purpose {
    PURPOSE_TIME,
    PURPOSE_CHECK,
    PURPOSE_INSPECT, /* it is checked, and its shaders are watched */
    PURPOSE_SHADERS, /* the same without the check */
} Purpose;

typedef struct Measurement {
    Arena *arena; /* owns the result */
    const Case *planned;
    const Device *device;
    const Budget *budget;
    double timeout_seconds; /* the budget's, or less */
    const char *folder;     /* that its files are named from */
    const char *image_path; /* where the first worker's checked frame goes; may be NULL */
    Problems *problems;     /* gets a failure to write it, which is no fault of the case's */
    int most_processes;     /* of its group's that it takes part in; 0 for all */
    Purpose purpose;
    bool skips_warm_up;
    bool relaunched; /* after a suspension */
    double frame_ms; /* its latest reading, by which its samples are sized */
    CaseResult result;

    /* Of the present worker. */
    Phase phase;
    Process process;
    int niceness;
    Reply ready;
    int first_sample;
    const cJSON *metrics;
} Measurement;

CaseIdentity case_identity(const Case *planned, const Setup *setup);

Measurement measurement_create(Arena *arena, const Case *planned, const Setup *setup,
                               const Device *device, const Budget *budget);

/* The same case on the same device, with nothing done yet and no picture to save. */
Measurement measurement_again(const Measurement *measurement);

/* Whether its set-up takes timings, and so has to have the machine to itself. */
bool measurement_prepares_alone(const Measurement *measurement);

/* Starts a worker, which sets up, checks, and warms up if it is to be timed. */
void measurement_launch(Measurement *measurement);

/* Waits until one of those that are preparing is ready or has failed. Returns false if none is
 * preparing, or on an interrupt. Several may prepare at once; none may while a sample is taken. */
bool measurements_await_one(Measurement *const *measurements, int count);

/* Has one worker prepare, and stops it. Returns whether the case is ok. */
bool measurement_prepare_only(Measurement *measurement);

/* Adds the shaders to its result, if the driver reports on them. That takes a worker of its own,
 * so nothing may be timed meanwhile. */
void measurement_add_shaders(Measurement *measurement);

/* Returns whether the answer is ok. If not, the measurement has failed; or it is withdrawn, where
 * an interrupt or a new driver has cut it short. */
bool measurement_accept(Measurement *measurement, Answer answer);

/* Has the worker verify its last frame, stops it, and counts its process. The request comes first,
 * so that several workers can be at it together. */
void measurement_request_finish(Measurement *measurement);
void measurement_finish(Measurement *measurement);

/* Stops the worker and gives the case a status that is not ok. */
void measurement_fail(Measurement *measurement, Status status, const char *message);

/* Stops the worker and forgets its samples, so that another can be launched. */
void measurement_withdraw(Measurement *measurement);

#endif
