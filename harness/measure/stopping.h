/* How long a sample is, and when a case has had enough of them. */
#ifndef HARNESS_MEASURE_STOPPING_H
#define HARNESS_MEASURE_STOPPING_H

#include "harness/results/run.h"

typedef struct Budget {
    bool quick;
    double seconds;       /* of sampling, for a case */
    double claim_seconds; /* the same, for one that a claim rests on */
    double precision;     /* a fraction of the median */
    double timeout_seconds;
} Budget;

enum {
    QUICK_TURNS = 3,
    FEWEST_TURNS = 4,          /* whatever the budget */
    FEWEST_PRECISE_TURNS = 12, /* a handful of turns can agree by luck */
};

double budget_sample_ms(const Budget *budget);

/* How many frames, in whole periods, fill a sample if `frames` took `ms`. */
int frames_to_fill(double sample_ms, int frames, double ms, int period);

/* `frame_ms` holds one value a turn. */
StopReason stop_reason(const Budget *budget, bool claimed, const double *frame_ms, int turns,
                       double timed_seconds);

#endif
