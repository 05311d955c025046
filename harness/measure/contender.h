/* One case on one device, from the start of its worker to its result. `run` and `ab` both measure
 * by handing out turns to contenders. */
#ifndef HARNESS_MEASURE_CONTENDER_H
#define HARNESS_MEASURE_CONTENDER_H

#include "base/random.h"
#include "harness/measure/discover.h"
#include "harness/measure/process.h"
#include "harness/scenario/plan.h"

typedef enum Phase {
    PHASE_WAITING,
    PHASE_PREPARING,
    PHASE_READY,
    PHASE_ENDED, /* result.status says how */
} Phase;

typedef struct Contender {
    Arena *arena; /* owns the result */
    const Case *subject;
    const Device *device;
    const char *image_path; /* where the checked frame goes; may be NULL */
    double timeout_seconds;

    Phase phase;
    Process process;
    double sample_ms;
    int period;
    bool cpu_bound;
    CaseResult result;
} Contender;

CaseIdentity case_identity(const Case *subject, const Setup *setup);

Contender contender_create(Arena *arena, const Case *subject, const Setup *setup,
                           const Device *device, double timeout_seconds);

/* Starts its worker, which sets up, checks, and sizes its samples to about `sample_ms`. */
void contender_launch(Contender *contender, double sample_ms);

/* Waits until one of those that are preparing is ready or has ended. Returns false if none is
 * preparing, or on an interrupt. Several may prepare at once; none may while a turn is taken. */
bool contenders_await_one(Contender *contenders, int count);

/* Gives each one that is ready a turn, in shuffled order, one at a time and from one core. */
void contenders_take_turns(Contender *contenders, int count, Random *random);

/* A GPU clocks down while the CPU sets up, so it gets turns that do not count until it is awake. */
void contenders_wake_device(Contender *contenders, int count, Random *random);

/* The clock that its frame_ms would be on, given the samples so far. */
Clock contender_clock(const Contender *contender);

/* Has the worker verify its last frame, stops it, and works out the result. */
void contender_finish(Contender *contender);

/* Stops the worker and gives the case a status that is not ok. */
void contender_fail(Contender *contender, Status status, const char *message);

/* Stops the worker, so that it can be launched afresh. */
void contender_withdraw(Contender *contender);

#endif
